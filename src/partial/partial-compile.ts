import { hashOf } from '../cache/hash';
import type { Executable, Resources, Run, RunListener, RunSetup, Steering } from '../engine/engine';
import { Key } from '../instrument/reach';
import { Problem } from '../problem';
import type { Compiler } from '../program/compiler';
import type { Program } from '../program/program';
import type { ProgramCache } from '../program/program-cache';
import { type Division, editedBlocks, editedCode } from './division';
import { dryRun } from './dry-run';
import { modeKey } from './layout';
import { type PartialBuild, partialBuildOf } from './partial-build';
import { Selection, sizeOf } from './selection';
import { writeUsageProfile } from './usage-profile';

/** What a partial compile needs from its launch. */
export interface PartialCompileOptions {
  compiler: Compiler;
  cache: ProgramCache;
  /** Whether to compile the whole stylesheet once that has become cheaper. */
  mayCompileWhole: boolean;
  /** Resources for a dry run. That can take a wrong path, so what it reads is hidden from the launch and its log. */
  quietResources(): Resources;
  signal: AbortSignal;
  log(message: string): void;
  warn(message: string): void;
  endProgress(): void;
}

const PATIENCE_MS = 5000;

/** A partial build with a larger share of the stylesheet saves too little to be worth the risk of reaching a stub. */
const LARGEST_SHARE = 0.6;

/**
 * A stylesheet of which only the blocks that its runs need are compiled. Probes have the same numbers in every partial
 * build, so a run that reaches a stub can be replayed on a larger one.
 */
export class PartialCompile implements Executable {
  private current!: Executable;
  private fullCheck?: Executable;
  private open: number[] = [];
  private sharedStubs?: PartialBuild['sharedStubs'];
  /** The total size, in elements, of the partial builds that runs have outgrown so far. */
  private spent = 0;
  private patience = PATIENCE_MS;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly entries: string[];
  private readonly version: string;
  private readonly input: string;

  private constructor(
    private readonly division: Division,
    private readonly host: PartialCompileOptions,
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

  /** Compiles the first partial build. Rejects with a `Problem` for a static error anywhere in the stylesheet. */
  static async compile(
    division: Division,
    host: PartialCompileOptions,
    program: Program,
    setup: RunSetup,
  ): Promise<PartialCompile> {
    const partial = new PartialCompile(division, host, program, setup);
    await partial.begin();
    return partial;
  }

  start(setup: RunSetup, steering: Steering, listener: RunListener): Run {
    let isInspecting = false;
    const reached = (stub: number): void => listener.interrupted?.(this.fill(stub, isInspecting));
    const run = this.current.start(setup, steering, { ...listener, reached });
    return {
      steer: (next) => run.steer(next),
      resume() {
        isInspecting = false;
        run.resume();
      },
      ask(request) {
        isInspecting = true;
        run.ask(request);
      },
      trail: () => run.trail(),
      kill: () => run.kill(),
    };
  }

  prepareSpare(): void {
    this.current.prepareSpare();
  }

  /** Compiles the code that a stub stands for, for all runs that start afterwards. */
  private fill(stub: number, isForInspection: boolean): Promise<void> {
    const filled = this.queue.then(async () => {
      if (this.open.includes(stub)) return;
      this.host.log(`The ${isForInspection ? 'value' : 'run'} needs code that is not compiled yet`);
      const needs = this.selection().addIds(this.division.usage.needs[this.input] ?? []);
      await this.compileFor(
        isForInspection ? needs.addUnexplored(this.blocksOf(stub)) : await this.explore(stub, needs),
      );
    });
    this.queue = filled.catch(() => undefined);
    const ended = filled.finally(() => this.host.endProgress());
    // If the run was killed meanwhile, nobody awaits this promise, and a failure would be an unhandled rejection.
    ended.catch(() => undefined);
    return ended;
  }

  private async begin(): Promise<void> {
    const { usage, fullCheck } = this.division;
    if (fullCheck) {
      this.fullCheck = await fullCheck;
      usage.fullCheck.cacheKey = this.fullCheck.cacheKey;
      await writeUsageProfile(this.host.cache, usage);
    }
    const latest = usage.latest?.version === this.version ? usage.latest : undefined;
    this.open = latest?.open ?? [];
    const cached = latest?.inputs.includes(this.input) && (await this.host.compiler.recall(latest.cacheKey));
    if (cached) this.current = cached;
    else await this.compileFor(this.selection().addIds(usage.needs[this.input] ?? (await this.forecast())));
  }

  /**
   * Adds to `needs` all the blocks that the run seems to lack, and not only those of the stub that it reached first.
   */
  private async explore(stub: number, needs: Selection): Promise<Selection> {
    // The stub may lie beyond where an earlier dry run gave up.
    this.patience *= 2;
    this.spent += this.selection().add(this.open).size;
    needs.addIds(await this.forecast());
    const isUnforeseen = (blocks: number[]): boolean => !blocks.some((block) => needs.open.has(block));
    const stubs = isUnforeseen(this.blocksOf(stub)) ? [stub, ...(await this.dryRun(this.current))] : [];
    return needs.addUnexplored(
      stubs
        .map((each) => this.blocksOf(each))
        .filter(isUnforeseen)
        .flat(),
    );
  }

  private blocksOf(stub: number): number[] {
    this.sharedStubs ??= partialBuildOf(this.division.layout(), new Set(this.open), this.entries).sharedStubs;
    return this.sharedStubs.get(stub) ?? [stub];
  }

  /**
   * The ids of the blocks that a dry run of the full check reaches with this input. After an edit, the real run may
   * need others.
   */
  private async forecast(): Promise<string[]> {
    const { cacheKey, blocks } = this.division.usage.fullCheck;
    this.fullCheck ??= await this.host.compiler.recall(cacheKey);
    return this.fullCheck ? (await this.dryRun(this.fullCheck)).map((index) => blocks[index] as string) : [];
  }

  private dryRun(executable: Executable): Promise<number[]> {
    const resources = this.host.quietResources();
    return dryRun(executable, { ...this.setup, resources, passes: undefined }, this.patience, this.host.signal);
  }

  private async compileFor(needs: Selection): Promise<void> {
    const { host } = this;
    const { usage } = this.division;
    const layout = this.division.layout();
    const { ids } = needs;
    const wanted = needs
      .add(this.open)
      .addUnexplored(editedBlocks(layout.blocks, usage), new Set(usage.fullCheck.calls));
    const total = sizeOf(layout.blocks);
    const isWholeCheaper = wanted.size > LARGEST_SHARE * total || this.spent + wanted.size > total;
    if (isWholeCheaper && host.mayCompileWhole) wanted.add(layout.blocks.keys());

    const percent = Math.ceil((100 * wanted.size) / total);
    if (percent < 100) host.log(`Using ${percent}% of the templates' code; the rest is compiled when a run reaches it`);
    const { modules, sharedStubs } = partialBuildOf(layout, wanted.open, this.entries);
    const executable = await host.compiler.compileTexts(modules, (plain) => editedCode(plain, usage));
    if (executable instanceof Problem) {
      if (wanted.open.size === layout.blocks.length) throw executable;
      host.warn('SaxonJS refuses the partial build, so the whole stylesheet is compiled');
      return this.compileFor(wanted.add(layout.blocks.keys()));
    }
    this.current = executable;
    this.open = [...wanted.open];
    this.sharedStubs = sharedStubs;
    await this.remember(ids);
  }

  private async remember(needs: string[]): Promise<void> {
    const { usage } = this.division;
    const served = usage.latest?.version === this.version ? usage.latest.inputs : [];
    delete usage.needs[this.input];
    usage.needs[this.input] = needs;
    const inputs = [...new Set([...served.filter((input) => input in usage.needs), this.input])];
    usage.latest = { version: this.version, cacheKey: this.current.cacheKey, open: this.open, inputs };
    await writeUsageProfile(this.host.cache, usage);
  }

  private selection(): Selection {
    return new Selection(this.division.layout().blocks);
  }
}
