import { DETACHED_STRAND } from '../../engine/runtime/depth';
import type { ValueReference } from '../../engine/runtime/requests';
import type { Declaration, ProbeTable, Reach, Trait } from '../../instrument/probe-table';
import { Problem } from '../../problem';
import type { StackFrame } from './frame';
import { globalReference } from './globals';
import type { Pause } from './pause';

/** A value that exists, but that we cannot show. The message says why. */
export class Unavailable extends Problem {}

const HARM: Partial<Record<Trait, string>> = {
  resultDocument: 'computing it now would swallow a result document',
  ids: 'computing it now could shift generated ids',
  extension: 'computing it calls an extension function',
  pass: 'computing it runs another transformation',
  context: 'it depends on where the run computes it',
};

/** Decides which values that the run has not computed can be computed for an inspection. */
export class OnDemand {
  private readonly byKey = new Map<string, Declaration[]>();
  /** Globals whose computation failed. No `xsl:try` catches that, so each attempt would cost a replay. */
  private readonly failures = new Map<string, Problem>();

  constructor(private readonly table: ProbeTable) {
    const losers = (declaration: Declaration, index: number): boolean =>
      isGlobal(declaration) && !table.globals.includes(index);
    table.declarations.forEach((declaration, index) => {
      if (losers(declaration, index)) return;
      for (const key of declaration.keys) {
        const declarations = this.byKey.get(key) ?? [];
        declarations.push(declaration);
        this.byKey.set(key, declarations);
      }
    });
  }

  /** The nth global. Throws `Unavailable`. */
  global(index: number, frame: StackFrame): ValueReference {
    const { pause } = frame;
    const declaration = this.table.declarations[this.table.globals[index] as number] as Declaration;
    const failure = this.failures.get(`${pause.invocation.number} ${index}`);
    if (failure) throw failure;
    if (declaration.strand !== undefined && !isSupplied(declaration, pause)) {
      this.requireIndependent(declaration, pause);
      if (!pause.hasBegun(declaration.strand)) {
        const reach = { traits: [], uses: declaration.keys };
        // A message does no harm: the engine notices that one was swallowed, and the run is then replayed.
        this.requireHarmless(reach, ['resultDocument', 'ids', 'extension', 'pass'], pause);
      }
    }
    return globalReference(index, frame);
  }

  noteFailure(index: number, pause: Pause, failure: Problem): void {
    this.failures.set(`${pause.invocation.number} ${index}`, failure);
  }

  /** Whether running the code now would leave the run as it is. */
  isHarmless(reach: Reach, pause: Pause): boolean {
    try {
      this.requireHarmless(reach, ['ids', 'extension', 'pass'], pause);
      return true;
    } catch (error) {
      if (error instanceof Unavailable) return false;
      throw error;
    }
  }

  /** Throws `Unavailable` if the code, or any that it can run, has one of these traits. */
  requireHarmless(reach: Reach, feared: Trait[], pause: Pause): void {
    const isDone = (d: Declaration): boolean => isGlobal(d) && (pause.hasBegun(d.strand) || isSupplied(d, pause));
    const reached = [...this.reached(reach, isDone)];
    const traits = [reach, ...reached].flatMap((each) => each.traits);
    const harm = feared.find((trait) => traits.includes(trait) && (trait !== 'ids' || this.table.usesGeneratedIds));
    if (harm) throw new Unavailable(`not evaluated yet: ${HARM[harm]}`);
  }

  /** Whether one of these strands can pass one of these probes. */
  canPass(strands: Set<number>, probes: readonly number[]): boolean {
    const starts = this.table.declarations.filter(({ strand = 0 }) => strand > DETACHED_STRAND && strands.has(strand));
    const reached = this.reached({ traits: [], uses: starts.flatMap(({ keys }) => keys) }, () => false);
    return probes.some((id) =>
      reached.has(this.table.declarations[this.table.probes[id]?.declaration ?? -1] as Declaration),
    );
  }

  /** Asking for a value that waits for the one being computed would be a cycle. */
  private requireIndependent(declaration: Declaration, pause: Pause): void {
    const { strand } = pause;
    if (strand === 0) return;
    if (declaration.strand === strand) throw new Unavailable('not evaluated yet: it is being computed');
    const current = [...this.reached(declaration, () => false)].find((each) => each.strand === strand);
    if (current) throw new Unavailable(`not evaluated yet: it can depend on ${current.label}, which is being computed`);
  }

  private reached(start: Reach, skips: (declaration: Declaration) => boolean): Set<Declaration> {
    const keys = new Set(start.uses);
    const reached = new Set<Declaration>();
    for (const key of keys) {
      for (const declaration of this.byKey.get(key) ?? []) {
        if (skips(declaration) || reached.has(declaration)) continue;
        reached.add(declaration);
        for (const use of declaration.uses) keys.add(use);
      }
    }
    return reached;
  }
}

function isGlobal({ kind }: Declaration): boolean {
  return kind === 'variable' || kind === 'param';
}

function isSupplied({ kind, name = '' }: Declaration, { invocation }: Pause): boolean {
  return kind === 'param' && invocation.params.includes(name);
}
