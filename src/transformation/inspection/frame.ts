import path from 'node:path';
import { DETACHED_STRAND, framesOf } from '../../engine/runtime/depth';
import type { ValueReference } from '../../engine/runtime/requests';
import { GIVEN_FOCUS } from '../../engine/runtime/vocabulary';
import type { Binding, Declaration, LexicalScope, Probe } from '../../instrument/probe-table';
import type { Place } from '../../problem';
import type { Authorship } from '../../program/authorship';
import type { Authored } from '../../program/code-map';
import type { StaticContext } from '../../xpath/static-context';
import type { Pause } from './pause';

export interface ScopeInFrame {
  scope: LexicalScope;
  slot(index: number): ValueReference;
}

/** A variable, with the frame and the place in it that hold its value. */
export interface Bound {
  binding: Binding;
  frame: StackFrame;
  slot(index: number): ValueReference;
}

/** One frame of the stack: a call of a template, function or the like, standing at one instruction. */
export class StackFrame {
  readonly probe: Probe;
  readonly declaration: Declaration;
  readonly context: StaticContext;

  /**
   * `layerProbe` is the probe whose layer the run holds for this frame. `probeId` is the one to show, which may be an
   * earlier or enclosing instruction. `shownPlace` is for a frame that stands elsewhere than at that probe's tag.
   */
  constructor(
    readonly pause: Pause,
    readonly index: number,
    private readonly layerProbe: number,
    readonly probeId = layerProbe,
    private readonly shownPlace?: Place,
  ) {
    const { probes, declarations, contexts } = pause.table;
    this.probe = probes[probeId] as Probe;
    this.declaration = declarations[this.probe.declaration] as Declaration;
    this.context = contexts[this.probe.context] as StaticContext;
  }

  get depth(): number {
    return this.pause.standing.depth - this.index;
  }

  /** How many frames lie above this one on the stack, those of passes included. */
  get distance(): number {
    return framesOf(this.pause.moment.depth) - framesOf(this.depth);
  }

  get place(): Place {
    return this.shownPlace ?? this.probe.place;
  }

  get authorship(): Authorship {
    return this.pause.debuggee.transformation.programs.authorship;
  }

  /** What its instruction stands for, if that is generated. */
  get authored(): Authored | undefined {
    return this.authorship.of(this.probe.place);
  }

  get isBuiltInRule(): boolean {
    return this.pause.table.packages[this.declaration.package]?.builtInProbe === this.probeId;
  }

  /** Whether this is the frame of an expression, which stands on top of that of its instruction. */
  get isExpression(): boolean {
    const { probes, scopes } = this.pause.table;
    let scope = scopes[probes[this.layerProbe]?.scope ?? -1];
    while (scope && !scope.startsExpression) scope = scopes[scope.parent ?? -1];
    return scope !== undefined;
  }

  get name(): string {
    const { name } = this.authorship.shownFor(this.probe.place) ?? {};
    if (name) return name;
    if (this.isExpression) return `XPath ${shortened(this.probe.written?.[0] ?? '')}`;
    const isDetached = this.pause.strand >= DETACHED_STRAND && this.index === this.pause.ownFrameCount - 1;
    const note = isDetached && this.declaration.kind === 'function' ? ' (caller not known)' : '';
    const { rule } = this.declaration;
    return (
      declarationName({ ...this.declaration, rule: rule && { ...rule, label: shortened(rule.label ?? '', 50) } }) + note
    );
  }

  /** A name that leaves room for the file and the line in a row of some 35 characters. */
  get briefName(): string {
    const { label, rule } = this.declaration;
    const left = Math.floor(25 - 0.75 * path.basename(this.authorship.outward(this.place).file).length);
    // A shorter name could not be read, so beside a very long file name the line needs a somewhat wider list.
    const room = Math.max(left, 10);
    if (this.isExpression || !rule || this.authorship.isHidden(this.place.file)) return shortened(this.name, room);
    const pattern = rule.label ?? '';
    const mode = rule.modeLabel ? ` ${shortened(rule.modeLabel, Math.max(room - 2 - pattern.length, room >> 1))}` : '';
    const fitting = [label, pattern + mode].find((name) => name && name.length <= room);
    return fitting ?? (label ? shortened(label, room) : shortened(pattern, room - mode.length) + mode);
  }

  /** The frame that called this one's template or function. */
  caller(): Promise<StackFrame | undefined> {
    return this.pause.callerOf(this.callIndex);
  }

  /** The index of the frame that holds the call record of this one's template or function. */
  private get callIndex(): number {
    return this.index + (this.isExpression ? 1 : 0);
  }

  /** This frame as it stood at an instruction whose variables are still in scope. */
  at(probeId: number, place?: Place): StackFrame {
    return new StackFrame(this.pause, this.index, this.layerProbe, probeId, place);
  }

  /** The lexical scopes around the instruction, innermost first. */
  scopes(): ScopeInFrame[] {
    const { probes, scopes } = this.pause.table;
    const found: ScopeInFrame[] = [];
    let layers = 0;
    let index = this.index;
    for (let id = probes[this.layerProbe]?.scope; id !== undefined; id = scopes[id]?.parent) {
      const scope = scopes[id] as LexicalScope;
      const [frame, up] = [index, layers];
      if (id === this.probe.scope || found.length > 0) {
        found.push({ scope, slot: (slot) => ({ kind: 'slot', frame, up, slot }) });
      }
      if (scope.startsExpression) [index, layers] = [index + 1, 0];
      else if (scope.isCaptured) layers++;
    }
    return found;
  }

  /** The visible binding of each name, in the order of declaration. */
  locals(): Map<string, Bound> {
    const locals = new Map<string, Bound>();
    for (const { scope, slot } of this.scopes().reverse()) {
      for (const binding of scope.bindings) {
        locals.delete(binding.name);
        locals.set(binding.name, { binding, frame: this, slot });
      }
    }
    return locals;
  }

  /** The locals that the user has declared. */
  shownLocals(): Map<string, Bound> {
    return new Map([...this.locals()].filter(([name]) => name !== GIVEN_FOCUS));
  }

  /** The tunnel parameters that a calling frame sets. Their values are in the call record of the frame above it. */
  tunnelOfCall(): Bound[] {
    const slot = (slot: number): ValueReference => ({ kind: 'slot', frame: this.index - 1, up: -1, slot });
    return (this.probe.call?.tunnel ?? []).map((binding) => ({ binding, frame: this, slot }));
  }

  /** All tunnel parameters passed to this template, whether it declares them or not. A function call ends a tunnel. */
  async tunnelParameters(): Promise<Map<string, Bound>> {
    const found = new Map<string, Bound>();
    if (!this.pause.table.probes.some(({ call }) => call?.tunnel.length)) return found;
    for (let callee: StackFrame | undefined = this; callee?.declaration.kind === 'template'; ) {
      const frame: StackFrame | undefined = await callee.caller();
      for (const bound of frame?.tunnelOfCall() ?? []) {
        if (!found.has(bound.binding.name)) found.set(bound.binding.name, bound);
      }
      callee = frame;
    }
    return found;
  }
}

export function declarationName({ kind, label, rule }: Declaration): string {
  if (kind === 'variable' || kind === 'param') return `$${label}`;
  if (kind !== 'template' && kind !== 'function') return `${kind} ${label}`;
  if (!rule) return label ?? '';
  const pattern = `match="${rule.label}"`;
  return [label, pattern, rule.modeLabel && `mode="${rule.modeLabel}"`].filter(Boolean).join(' ');
}

function shortened(text: string, length = 30): string {
  const line = text.replace(/\s+/g, ' ');
  return line.length > length ? `${line.slice(0, length - 1)}…` : line;
}
