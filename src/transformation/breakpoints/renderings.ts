import type { Moment, Steering } from '../../engine/engine';
import { MAX_FRAMES, momentKey } from '../../engine/engine';
import type { ExecutionSink } from '../../engine/execution';
import { framesOf, MAIN_STRAND, strandOf } from '../../engine/runtime/depth';
import type { Programs } from '../../program/programs';
import { Debuggees } from '../inspection/debuggee';
import { focusOf } from '../inspection/focus';
import type { Pause } from '../inspection/pause';
import { pathOf } from '../inspection/scopes';
import type { Transformation } from '../transformation';
import type { Bindings } from './bindings';
import type { Breakpoint } from './breakpoint';
import { SourceHits } from './source-hits';

/** A run that passes more probes than this is taken to be endless, and the choice is made among the rules so far. */
const MOST_PASSINGS = 5_000_000;

/** A rule or a loop has taken a node that has a breakpoint. */
interface Taking {
  /** The breakpoint's id and the node's path, as a page can have an element twice. */
  subject: string;
  moment: Moment;
}

/** The probes of a run's main strand, with their depths. The one at index `n` has the tick `n + 1`. */
interface MainStrand {
  probes: number[];
  depths: number[];
}

/**
 * Finds the rule that renders each source element with a breakpoint. A toolkit also takes an element in helper modes, for a
 * class name or its bare text, and often before it renders it. So an unseen run looks at all its takers first.
 */
export class Renderings {
  private chosen?: { revision: number; moments: Promise<Set<string>> };

  constructor(private readonly breakpoints: Bindings) {}

  /** Whether this pause, at which a breakpoint's element is taken, is at the rule that renders it. */
  async isAt(pause: Pause, { id }: Breakpoint): Promise<boolean> {
    const { revision } = this.breakpoints;
    if (this.chosen?.revision !== revision)
      this.chosen = { revision, moments: this.choose(pause.debuggee.transformation) };
    return (await this.chosen.moments).has(`${id} ${momentKey(pause.moment)}`);
  }

  private async choose(transformation: Transformation): Promise<Set<string>> {
    const { takings, strand } = await this.survey(transformation);
    const best = new Map<string, { moment: Moment; rank: number }>();
    for (const { subject, moment } of takings) {
      const rank = rankOf(moment, strand, transformation.programs);
      if (rank > (best.get(subject)?.rank ?? -1)) best.set(subject, { moment, rank });
    }
    return new Set([...best].map(([subject, { moment }]) => `${Number.parseInt(subject, 10)} ${momentKey(moment)}`));
  }

  private async survey(transformation: Transformation): Promise<{ takings: Taking[]; strand: MainStrand }> {
    const takings: Taking[] = [];
    const strand: MainStrand = { probes: [], depths: [] };
    const sink: ExecutionSink = {
      started: () => Object.assign(strand, { probes: [], depths: [] }),
      recorded: (events) => {
        for (let at = 0; at < events.length; at += 3) {
          if ((events[at] as number) < 0 || strandOf(events[at + 1] as number) !== MAIN_STRAND) continue;
          strand.probes.push(events[at] as number);
          strand.depths.push(events[at + 1] as number);
        }
        if (strand.probes.length > MOST_PASSINGS) execution.close();
      },
    };
    const execution = transformation.run({ sink });
    const debuggees = new Debuggees(transformation, execution);
    const hits = new SourceHits(this.breakpoints);
    const steering = (): Steering => ({
      probes: this.breakpoints.all.flatMap(({ target }) => (target.element ? target.probes : [])),
    });
    try {
      for (;;) {
        const arrival = await execution.proceed(steering);
        if (arrival.kind !== 'paused' || framesOf(arrival.moment.depth) > MAX_FRAMES) break;
        const pause = await debuggees.pauseAt(arrival.moment);
        const taken = (await hits.at(pause)).filter(({ target }) => target.element);
        const item = taken.length > 0 && (await focusOf(pause.topFrame))?.item;
        const path = item && (await pathOf(item, pause.topFrame));
        for (const { id } of taken) takings.push({ subject: `${id} ${path}`, moment: arrival.moment });
        pause.end();
      }
    } catch (error) {
      if (strand.probes.length <= MOST_PASSINGS) throw error;
    } finally {
      execution.close();
    }
    return { takings, strand };
  }
}

/** A rule ranks by whether it writes an element, by whether that goes to a result and not into a value, and by how much it does. */
function rankOf({ tick, depth, offset, probe }: Moment, { probes, depths }: MainStrand, programs: Programs): number {
  if (offset > 0 || programs.probe(probe).kind !== 'entry') return 0;
  let [end, writesElement] = [tick, false];
  for (; end < probes.length && (depths[end] as number) >= depth; end++) {
    const { kind, element } = programs.probe(probes[end] as number);
    if (kind === 'entry' && depths[end] === depth) break;
    writesElement ||= kind === 'instruction' && /^(xsl:(element|copy|copy-of)$|(?!xsl:|text$))/.test(element);
  }
  let isInValue = false;
  for (let at = tick - 2, outer = depth; at >= 0 && !isInValue; at--) {
    if ((depths[at] as number) >= outer) continue;
    outer = depths[at] as number;
    const caller = programs.probe(probes[at] as number);
    isInValue = caller.builds !== undefined || caller.in.kind === 'function';
  }
  return (Number(writesElement) * 2 + Number(!isInValue)) * MOST_PASSINGS * 2 + 1 + end - tick;
}
