import type { Failure } from '../../engine/engine';
import { MESSAGE_INSTRUCTIONS, type Probe } from '../../instrument/probe-table';
import { Problem } from '../../problem';
import { modulesNamed } from '../../program/failure-place';
import type { Programs } from '../../program/programs';
import type { ElementPlace } from '../../xml';
import type { StackFrame } from '../inspection/frame';
import type { Pause } from '../inspection/pause';

/** How many frames have their expressions evaluated again. It is few, as each can cost as much as the failing call. */
export const FRAMES_TRIED = 12;
export const FRAMES_SEARCHED = 2000;

const TYPE_CHECKS = ['XTTE0505', 'XTTE0780', 'XTTE0570', 'XTTE0590', 'XTTE0600', 'XTTE0790'];
const FINISHED_LATE = ['attribute', 'evaluate', 'map', 'merge', 'perform-sort', 'result-document'].map(
  (name) => `xsl:${name}`,
);

/** What the engine says about where a failure happened. */
export class ReportedLine {
  private readonly files: string[];

  constructor(
    readonly failure: Failure,
    programs: Programs,
  ) {
    this.files = programs.all.flatMap(({ outline }) => modulesNamed(outline, failure.module)).map(({ file }) => file);
  }

  /** Engines name the line of a tag, which says nothing about the parts of its expressions. */
  isOn({ place, parts, element }: Probe): boolean {
    return element !== 'XPath' && [place, ...parts].some((tag) => this.isBetween(tag, tag.endLine));
  }

  /** The probe's own tag, unless the line is that of a part, such as an `xsl:with-param`. */
  tagOf({ place, parts }: Probe): ElementPlace {
    return [place, ...parts].find((tag) => this.isBetween(tag, tag.endLine)) ?? place;
  }

  isIn(place: ElementPlace): boolean {
    return this.isBetween(place, place.closeLine);
  }

  private isBetween({ file, line }: ElementPlace, last: number): boolean {
    const reported = this.failure.line ?? 0;
    return this.files.includes(file) && line <= reported && reported <= last;
  }
}

/**
 * Takes a pause at the last probe before a failure, and makes it show the instruction that really failed. That may be
 * an enclosing one, or a caller to which a function had returned. The engine's line is evidence, but it can be that of
 * an enclosing instruction, so we also evaluate each suspect's expressions, to see which fail in the same way.
 *
 * Returns the pause of the program that the instruction is in, or undefined if nothing on this stack fits.
 */
export async function showFailedInstruction(pause: Pause, reported: ReportedLine): Promise<Pause | undefined> {
  const frames = await pause.frames(0, FRAMES_SEARCHED);
  const suspects = frames.flatMap((frame) => suspectsIn(frame));
  const onLine = suspects.find((suspect) => reported.isOn(suspect.probe));
  const { failure } = reported;
  const culprit =
    (isTermination(failure) ? suspects.find(({ probe }) => MESSAGE_INSTRUCTIONS.includes(probe.element)) : undefined) ??
    (await firstThatFails(suspects, onLine, failure)) ??
    (onLine && canFailLate(onLine.probe, failure) ? onLine : undefined) ??
    innermostFrom(onLine ?? frames.find((frame) => reported.isIn(frame.declaration.place)), frames);
  if (culprit) culprit.pause.topFrame = culprit.at(culprit.probeId, await failedTag(culprit, reported));
  return culprit?.pause;
}

/** An engine that names no tag of the instruction leaves open whether one of its parameters has failed. */
async function failedTag(frame: StackFrame, reported: ReportedLine): Promise<ElementPlace> {
  for (const { place, expressions } of reported.isOn(frame.probe) ? [] : (frame.probe.passed ?? [])) {
    if (await failsAlike(frame, reported.failure, expressions)) return place;
  }
  return reported.tagOf(frame.probe);
}

function isTermination({ code = '', message }: Failure): boolean {
  return code.startsWith('XTMM') || /^(Terminated with|Processing terminated)/.test(message);
}

/** Whether an instruction can raise this error after its content has run, without an expression of its own failing. */
function canFailLate({ element }: Probe, { code = '' }: Failure): boolean {
  return TYPE_CHECKS.includes(code) || FINISHED_LATE.includes(element);
}

/**
 * The frame to blame where the engine has only named something around the failed instruction, or an `xsl:call-template`
 * that led to it. Such calls are followed inwards.
 */
function innermostFrom(named: StackFrame | undefined, frames: StackFrame[]): StackFrame | undefined {
  let index = named?.distance ?? -1;
  while (index > 0 && frames[index]?.probe.call?.kind === 'call-template') index--;
  return frames[index];
}

/** The frame's instruction, the tests of its branches, and the instructions around it, innermost first. */
export function suspectsIn(frame: StackFrame): StackFrame[] {
  const { probes } = frame.pause.table;
  const ids: number[] = [];
  for (let id: number | undefined = frame.probeId; id !== undefined; id = probes[id]?.parent) ids.push(id);
  const choose = frame.probe.element === 'xsl:when' ? frame.probe.parent : frame.probeId;
  const isUndecided =
    probes[choose ?? -1]?.element === 'xsl:choose' && (frame.distance > 0 || choose === frame.probeId);
  if (isUndecided) {
    const tests = probes.flatMap(({ parent, element }, id) =>
      parent === choose && element === 'xsl:when' && id > frame.probeId ? id : [],
    );
    ids.splice(1, 0, ...tests);
  }
  return ids.map((id) => frame.at(id));
}

/**
 * The first suspect whose expressions fail in the same way. The search ends at the reported line, except that in a
 * recursion it also tries the same instruction in outer calls.
 */
async function firstThatFails(
  suspects: StackFrame[],
  onLine: StackFrame | undefined,
  failure: Failure,
): Promise<StackFrame | undefined> {
  const limit = onLine ? suspects.indexOf(onLine) : suspects.length;
  const tried = suspects.filter(
    (suspect, index) =>
      suspect.distance < FRAMES_TRIED &&
      (index <= limit || suspect.probe === onLine?.probe || isOnSameLine(suspect, onLine)),
  );
  if (tried.length === 1 && onLine) return onLine;
  for (const suspect of tried) if (await failsAlike(suspect, failure)) return suspect;
  return undefined;
}

function isOnSameLine({ probe: { place } }: StackFrame, other: StackFrame | undefined): boolean {
  return place.line === other?.probe.place.line && place.file === other.probe.place.file;
}

export async function failsAlike(
  frame: StackFrame,
  { code }: Failure,
  expressions = frame.probe.expressions,
): Promise<boolean> {
  for (const expression of expressions) {
    try {
      await frame.pause.describe(await frame.pause.debuggee.expressions.again(expression, frame), 0);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      if (code !== undefined && error.code === code) return true;
    }
  }
  return false;
}
