import { Problem } from '../../problem';
import { shortName } from '../../xpath/names';
import type { Debuggees } from '../inspection/debuggee';
import { type FrameFocus, focusOf } from '../inspection/focus';
import { pathOf } from '../inspection/scopes';
import type { Stop } from './stop';

/**
 * Makes the stop for an `unmatched` effect. It is shown from the further run `shown`, in which a rule of ours takes that element,
 * while the user's own run goes back to the probe before. There is no stop if the further run does not get there.
 */
export async function stopAtUnmatched(key: string, own: Debuggees, shown: Debuggees): Promise<Stop | undefined> {
  const probes = own.transformation.programs.select(({ packages }) =>
    packages.flatMap((each) => each.builtInProbe ?? []),
  );
  const arrival = await shown.execution.proceed(() => ({ probes }));
  if (arrival.kind !== 'paused' || !probes.includes(arrival.moment.probe)) return undefined;
  const after = (await shown.execution.trail()).at(-2);
  own.execution.rewindLazily(after);

  const pause = await shown.pauseAt(arrival.moment);
  const frame = pause.topFrame;
  const { item } = (await focusOf(frame)) as FrameFocus;
  const place = await own.transformation.nodePlaces.placeOf(item, pause).catch(async (error) => {
    if (!(error instanceof Problem)) throw error;
    return (await frame.caller())?.place;
  });
  pause.topFrame = frame.at(frame.probeId, place);
  const [mode = ''] = key.split(' ');
  const inMode = mode === '#unnamed' ? 'the unnamed mode' : `mode ${shortName(mode, frame.context.namespaces)}`;
  const message = `No template rule matches ${await pathOf(item, frame)} in ${inMode}, so a built-in rule takes it`;
  return {
    pause,
    reason: 'exception',
    exception: { code: 'unmatched', message, filter: 'unmatched' },
    between: { after },
  };
}
