import { hashOf } from '../cache/cache';
import type { Compiled, Run, RunListener, RunSetup, Steering } from '../engine/engine';
import { Key } from '../instrument/reach';
import type { Workshop } from '../launchers/file/launch-context';
import { Problem } from '../problem';
import type { Program } from '../program/build';
import { type Division, editedCode, editedParts } from './division';
import { rehearse } from './dry-run';
import { modeKey } from './layout';
import { type Excerpt, excerptOf } from './partial-build';
import { Selection, sizeOf } from './selection';
import { writeExperience } from './usage-profile';

const PATIENCE_MS = 5000;

/** An excerpt with more of the stylesheet than this saves too little to risk a gap. */
const LARGEST_SHARE = 0.6;

/**
 * A stylesheet of which only the parts that its runs need are compiled. Probes have the same numbers in every excerpt,
 * so a run that reaches a gap can be replayed on a larger one.
 */
export class Excerpts implements Compiled {
  private current!: Compiled;
  private scout?: Compiled;
  private open: number[] = [];
  private sharedGaps?: Excerpt['sharedGaps'];
  /** The elements of the excerpts that a run has outgrown. */
  private spent = 0;
  private patience = PATIENCE_MS;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly entries: string[];
  private readonly version: string;
  private readonly input: string;

  private constructor(
    private readonly division: Division,
    private readonly workshop: Workshop,
    { table: { defaultMode = '' } }: Program,
    private readonly setup: RunSetup,
  ) {
    const { sourceUri, params, initialTemplate, initialMode, resources } = setup;
    this.entries = [Key.template(initialTemplate ?? ''), modeKey(initialMode ?? ''), modeKey(defaultMode)];
    this.version = hashOf(division.version, ...this.entries);
    this.input = hashOf(
      JSON.stringify([sourceUri, params, this.entries]),
      sourceUri ? resources.readXml(sourceUri).text : '',
    );
  }

  /** Rejects with a `Problem` for a static error anywhere in the stylesheet. */
  static async compile(division: Division, workshop: Workshop, program: Program, setup: RunSetup): Promise<Excerpts> {
    const excerpts = new Excerpts(division, workshop, program, setup);
    await excerpts.begin();
    return excerpts;
  }

  start(setup: RunSetup, steering: Steering, listener: RunListener): Run {
    return this.current.start(setup, steering, listener);
  }

  prepareSpare(): void {
    this.current.prepareSpare();
  }

  fill(gap: number, reachedBy: 'run' | 'look'): Promise<void> {
    const filled = this.queue.then(async () => {
      if (this.open.includes(gap)) return;
      this.workshop.host.log(`The ${reachedBy === 'run' ? 'run' : 'value'} needs code that is not compiled yet`);
      const needs = this.selection().addIds(this.division.experience.needs[this.input] ?? []);
      await this.compileFor(
        reachedBy === 'run' ? await this.explore(gap, needs) : needs.addUnexplored(this.partsOf(gap)),
      );
    });
    this.queue = filled.catch(() => undefined);
    return filled.finally(() => this.workshop.host.endProgress());
  }

  private async begin(): Promise<void> {
    const { experience, scout } = this.division;
    if (scout) {
      this.scout = await scout;
      experience.scout.cacheKey = this.scout.cacheKey;
      await writeExperience(this.workshop.cache, experience);
    }
    const latest = experience.latest?.version === this.version ? experience.latest : undefined;
    this.open = latest?.open ?? [];
    const cached = latest?.inputs.includes(this.input) && (await this.workshop.compiler.recall(latest.cacheKey));
    if (cached) this.current = cached;
    else await this.compileFor(this.selection().addIds(experience.needs[this.input] ?? (await this.forecast())));
  }

  /** Adds to `needs` all that the run seems to lack, and not only its first gap. */
  private async explore(gap: number, needs: Selection): Promise<Selection> {
    // The gap may lie beyond where an earlier rehearsal gave up.
    this.patience *= 2;
    this.spent += this.selection().add(this.open).size;
    needs.addIds(await this.forecast());
    const isUnforeseen = (parts: number[]): boolean => !parts.some((part) => needs.open.has(part));
    const gaps = isUnforeseen(this.partsOf(gap)) ? [gap, ...(await this.rehearse(this.current))] : [];
    return needs.addUnexplored(
      gaps
        .map((each) => this.partsOf(each))
        .filter(isUnforeseen)
        .flat(),
    );
  }

  private partsOf(gap: number): number[] {
    this.sharedGaps ??= excerptOf(this.division.layout(), new Set(this.open), this.entries).sharedGaps;
    return this.sharedGaps.get(gap) ?? [gap];
  }

  /** The ids of the parts that the scout reaches with this input. After an edit, the run may need others. */
  private async forecast(): Promise<string[]> {
    const { cacheKey, parts } = this.division.experience.scout;
    this.scout ??= await this.workshop.compiler.recall(cacheKey);
    return this.scout ? (await this.rehearse(this.scout)).map((index) => parts[index] as string) : [];
  }

  private rehearse(compiled: Compiled): Promise<number[]> {
    // It can take a wrong path, so the files that it reads are kept from the launch and its log.
    const resources = this.workshop.quietResources();
    return rehearse(compiled, { ...this.setup, resources }, this.patience, this.workshop.host.signal);
  }

  private async compileFor(needs: Selection): Promise<void> {
    const { compiler, config, host } = this.workshop;
    const { experience } = this.division;
    const layout = this.division.layout();
    const { ids } = needs;
    const wanted = needs
      .add(this.open)
      .addUnexplored(editedParts(layout.parts, experience), new Set(experience.scout.calls));
    const total = sizeOf(layout.parts);
    const isWholeCheaper = wanted.size > LARGEST_SHARE * total || this.spent + wanted.size > total;
    if (isWholeCheaper && config.compile === 'auto') wanted.add(layout.parts.keys());

    const percent = Math.ceil((100 * wanted.size) / total);
    if (percent < 100) host.log(`Using ${percent}% of the templates' code; the rest is compiled when a run reaches it`);
    const { modules, sharedGaps } = excerptOf(layout, wanted.open, this.entries);
    const compiled = await compiler.compileTexts(modules, (plain) => editedCode(plain, experience));
    if (compiled instanceof Problem) {
      if (wanted.open.size === layout.parts.length) throw compiled;
      host.warn('SaxonJS refuses the excerpt, so the whole stylesheet is compiled');
      return this.compileFor(wanted.add(layout.parts.keys()));
    }
    this.current = compiled;
    this.open = [...wanted.open];
    this.sharedGaps = sharedGaps;
    await this.remember(ids);
  }

  private async remember(needs: string[]): Promise<void> {
    const { experience } = this.division;
    const served = experience.latest?.version === this.version ? experience.latest.inputs : [];
    delete experience.needs[this.input];
    experience.needs[this.input] = needs;
    const inputs = [...new Set([...served.filter((input) => input in experience.needs), this.input])];
    experience.latest = { version: this.version, cacheKey: this.current.cacheKey, open: this.open, inputs };
    await writeExperience(this.workshop.cache, experience);
  }

  private selection(): Selection {
    return new Selection(this.division.layout().parts);
  }
}
