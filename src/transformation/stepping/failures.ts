import { errorCode, type Failure, type Moment, STACK_OVERFLOW } from '../../engine/engine';
import { Diverged } from '../../engine/execution';
import { framesOf, strandOf } from '../../engine/runtime/depth';
import type { Place, Problem } from '../../problem';
import { problemOf } from '../../program/failure-place';
import type { Log } from '../../program/log';
import { withAdvice } from '../../stylesheet/rewrite';
import { ERR } from '../../xpath/names';
import type { Debuggees } from '../inspection/debuggee';
import type { Pause } from '../inspection/pause';
import { endlessRecursion } from './endless-recursion';
import { ReportedLine, showFailedInstruction } from './failed-instruction';
import { findErrorOrigin, findForcingUse } from './lazy-errors';

/** A failure with its place, and where there was a probe before it, a pause that shows it. */
export interface Examined {
  problem: Problem;
  pause?: Pause;
}

const STRANDS_TRIED = 4;

/** Finds where errors happened, by running again to the last probe before them. */
export class Failures {
  constructor(
    private readonly debuggees: Debuggees,
    private readonly log: Log,
  ) {}

  /** Places the error that ended the run. Without `wantsPause`, it replays the run only if the place is in doubt. */
  async examineEnding(failure: Failure, wantsPause: boolean): Promise<Examined> {
    const { execution, transformation } = this.debuggees;
    const { programs } = transformation;
    const trail = await execution.trail(true);
    const last = trail.at(-1);
    if (failure.place) {
      // The replay can fail, because a script that has ended its process leaves no answers to replay.
      const pause = wantsPause && last ? await this.pauseAt(last).catch(() => undefined) : undefined;
      return { problem: problemOf(failure, failure.place), pause };
    }
    // The serializer of the principal result works after the last instruction, and knows no line.
    const { outputPlace } = programs.main.outline;
    if (/^SEPM/.test(failure.code ?? '') && !failure.line && outputPlace)
      return { problem: this.problemAt(failure, outputPlace) };
    if (!last) return { problem: await this.byEngineLine(failure) };
    const handler = this.generatedHandler(trail);
    if (handler) return this.examineCaught(await this.pauseAt(handler));
    if (failure.isOutOfMemory) return { problem: this.problemAt(failure, programs.probe(last.probe).place) };
    if (failure.message === STACK_OVERFLOW && framesOf(last.depth) > 100) {
      // Stop well short of the overflow, because a pause needs some stack of its own.
      const shallower = trail.findLast(({ depth }) => depth < last.depth - 100);
      const pause = wantsPause && shallower ? await this.pauseAt(shallower) : undefined;
      return { problem: endlessRecursion(trail, programs, this.log), pause };
    }
    const probe = programs.probe(last.probe);
    const isAlone =
      probe.program.table.probes.filter(
        ({ place }) => place.line === probe.place.line && place.file === probe.place.file,
      ).length === 1;
    const reported = new ReportedLine(failure, programs);
    if (!wantsPause && isAlone && reported.isOn(probe) && !programs.authorship.isMachinery(probe.place))
      return { problem: this.problemAt(failure, reported.tagOf(probe)) };
    return this.examine(failure, trail, wantsPause).catch(async (error) => {
      if (!(error instanceof Diverged)) throw error;
      return { problem: await this.byEngineLine(failure) };
    });
  }

  /** Places the error that an `xsl:catch` has caught, given the pause at the start of that `xsl:catch`. */
  async examineCaught(atCatch: Pause): Promise<Examined> {
    const parts = ['code', 'description', 'module', 'line-number'].map((name) => `$Q{${ERR}}${name}`);
    const name = `'Q{' || namespace-uri-from-QName(${parts[0]}) || '}' || local-name-from-QName(${parts[0]})`;
    const valueRef = await atCatch.debuggee.expressions.reference(
      `[${[name, ...parts.slice(1)].join(',')}]`,
      atCatch.topFrame,
    );
    const [code, message, module, line] = (await atCatch.ask('json', { valueRef })) as (string | null)[];
    const failure = {
      code: errorCode(code ?? ''),
      message: message ?? '',
      module: module ?? undefined,
      line: Number(line),
    };
    const trail = await this.debuggees.execution.trail();
    atCatch.end();
    return this.examine(failure, trail.slice(0, -1), true);
  }

  /** The start of an `xsl:catch` in generated code, if the run has ended in one. The error that it caught is the author's. */
  private generatedHandler(trail: Moment[]): Moment | undefined {
    const { programs } = this.debuggees.transformation;
    let probe = programs.probe((trail.at(-1) as Moment).probe);
    if (!programs.authorship.isMachinery(probe.place)) return undefined;
    const { firstProbe } = probe.program;
    while (probe.element !== 'xsl:catch' && probe.parent !== undefined)
      probe = programs.probe(firstProbe + probe.parent);
    return probe.element === 'xsl:catch' ? trail.findLast((each) => each.probe === firstProbe + probe.id) : undefined;
  }

  private async examine(failure: Failure, trail: Moment[], wantsPause: boolean): Promise<Examined> {
    const reported = new ReportedLine(failure, this.debuggees.transformation.programs);
    // Try the last moment of several strands: a global or a pattern may have finished before the code that asked for it
    // failed.
    const candidates = [...new Map(trail.map((moment) => [strandOf(moment.depth), moment])).values()].sort(
      (a, b) => trail.lastIndexOf(b) - trail.lastIndexOf(a),
    );
    const main = candidates.findIndex(({ offset }) => offset === 0);
    const moments = candidates.filter(
      (_, index) => index === main || (index < STRANDS_TRIED && (main < 0 || index < main)),
    );
    let pause: Pause | undefined;
    for (const moment of moments) {
      pause?.end();
      pause = await this.pauseAt(moment);
      const shown = await showFailedInstruction(pause, reported);
      if (!shown) continue;
      const { authorship } = shown.topFrame;
      if (authorship.isMachinery(shown.topFrame.probe.place)) {
        const frames = await shown.frames(0, shown.ownFrameCount - shown.topFrame.index);
        shown.topFrame = frames.find(({ probe }) => !authorship.isMachinery(probe.place)) ?? shown.topFrame;
      }
      const past = trail.slice(0, trail.lastIndexOf(moment) + 1);
      shown.errorOrigin = await findErrorOrigin(shown, reported, past, this.debuggees);
      if (wantsPause) shown.forcedBy = await findForcingUse(shown, failure, past, this.debuggees);
      return { problem: this.problemAt(failure, (shown.errorOrigin ?? shown.topFrame).place), pause: shown };
    }
    // No instruction fits, so the failure is in code without probes, such as a pattern.
    const [place = pause?.topFrame.probe.place] = this.debuggees.transformation.programs.placesOf(failure);
    return { problem: this.problemAt(failure, place), pause };
  }

  /**
   * Makes a problem of a failure. The engine places the static error of a pass at the call, or nowhere, so the place
   * from our own compile of that pass is preferred.
   */
  private problemAt(failure: Failure, place: Place | undefined): Problem {
    // The engine can word the start of the message otherwise, as by naming the line in it.
    const isSame = ({ code, message }: Problem): boolean =>
      code === failure.code && failure.message.includes(message.split(': ').at(-1) as string);
    const inPass = this.debuggees.transformation.passes.staticErrors.findLast(isSame);
    return this.readableProblem(failure, inPass?.place ?? place);
  }

  private readableProblem(failure: Failure, place: Place | undefined): Problem {
    const { sourceMap, programs } = this.debuggees.transformation;
    const message = withAdvice(
      sourceMap.readableMessage(failure.message),
      programs.main.compiler.rewrites,
      failure.code,
    );
    return problemOf({ ...failure, message }, place);
  }

  private async pauseAt(moment: Moment): Promise<Pause> {
    await this.debuggees.execution.rewind(moment);
    return this.debuggees.pauseAt(moment);
  }

  private async byEngineLine(failure: Failure): Promise<Problem> {
    const { programs, setup } = this.debuggees.transformation;
    const places = programs.placesOf(failure);
    // Making sure takes a compile, which for a large stylesheet is too long a wait where there is a likely place.
    const isSmall = programs.main.outline.modules.flatMap(({ tags }) => tags).length <= 1000;
    const isDoubtful = failure.isLineLoose && failure.line !== undefined && (isSmall || places.length === 0);
    const place = places.length > 1 || isDoubtful ? await programs.main.compiler.placeByRunning(setup) : undefined;
    return this.readableProblem(failure, place ?? (places.length === 1 ? places[0] : undefined));
  }
}
