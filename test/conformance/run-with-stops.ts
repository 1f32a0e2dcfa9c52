import { readLaunch } from '../../src/launch/read-launch';
import type { Session } from '../../src/session/session';
import type { Stop } from '../../src/transformation/stepping/stop';
import { attributesOf, type Case } from './cases';

/** Runs a case to its end. `onStop` is called at the entry and at each later stop, and steps in by answering `in`. */
export async function runWithStops(
  testCase: Case,
  launch: Record<string, unknown>,
  session: Session,
  onStop: (stop: Stop) => Promise<unknown>,
): Promise<void> {
  const exited = new Promise((resolve, reject) => {
    session.on('stopped', (stop) =>
      onStop(stop)
        .then((answer) => session.resume(answer === 'in' ? 'in' : 'continue'))
        .catch(reject),
    );
    session.on('exited', resolve);
  });
  session.setExceptionFilters([]);
  session.launch(readLaunch({ ...attributesOf(testCase), stopOnEntry: true, ...launch }).config);
  session.configurationDone();
  await exited.finally(() => session.dispose());
}
