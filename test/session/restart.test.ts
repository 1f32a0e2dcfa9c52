import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { readLaunch } from '../../src/launch/read-launch';
import { packagePath } from '../../src/package-path';
import { Session } from '../../src/session/session';
import { Project, stylesheet } from '../support/project';

process.env.XSLT_DAP_CACHE = packagePath('.cache', 'test');

// Over the protocol, it is a race whether the restart arrives before the old run has ended.
test('a restart straight after terminate is not ended by the exit of the launch before it', async () => {
  const project = Project.create({
    'main.xsl': stylesheet('<xsl:template name="xsl:initial-template"><a/></xsl:template>'),
  });
  const session = new Session();
  onTestFinished(() => session.dispose());
  const statuses: number[] = [];
  session.on('exited', (status) => statuses.push(status));
  session.launch(readLaunch({ stylesheet: project.path('main.xsl'), stopOnEntry: true }).config);
  session.configurationDone();
  await once(session, 'stopped');

  const terminated = session.terminate();
  session.restart();
  await Promise.all([terminated, once(session, 'stopped')]);
  expect(statuses).toEqual([]);
});
