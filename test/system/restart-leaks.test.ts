// Disposing of a transformation ends all that it started, so a session does not grow with its restarts.
import { createHook } from 'node:async_hooks';
import { once } from 'node:events';
import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { packagePath } from '../../src/package-path';
import { map, rootRule } from '../dotnet/map';
import { saxonCommand } from '../java/builds';
import { onJava } from '../java/saxon';
import { Project, stylesheet } from '../support/dap-client';
import { ProcessFamily } from '../support/processes';
import { isFullRun } from '../support/sample';

// The session runs in this process, from the built code, as dialects load theirs by `require`.
const { Session } = require(packagePath('dist', 'session', 'session'));
const { readLaunch } = require(packagePath('dist', 'launch', 'read-launch'));

process.env.XSLT_DAP_CACHE = packagePath('.cache', 'test');

/** The timers that the debugger's own code has set, and that have neither fired nor been cleared. */
function watchTimers(): Set<number> {
  const timers = new Set<number>();
  const hook = createHook({
    init: (id, type) => void (type === 'Timeout' && new Error().stack?.includes(packagePath('dist')) && timers.add(id)),
    destroy: (id) => void timers.delete(id),
  }).enable();
  onTestFinished(() => void hook.disable());
  return timers;
}

const plain = { 'in.xml': '<r/>', 'main.xsl': stylesheet('<xsl:template match="/"><a/></xsl:template>') };
const inFiles = { stylesheet: 'main.xsl', xml: 'in.xml' };

// A build starts a JVM each time, so it restarts less often outside a full run. A leak shows from the second on.
test.for([
  ['SaxonJS', 50, plain, () => inFiles],
  ['Java', 50, plain, () => ({ ...inFiles, ...onJava() })],
  ['a script', 50, map('function One() { return 1; }', rootRule('u:One()'), 'JScript'), () => inFiles],
  ['a build', isFullRun ? 50 : 5, plain, () => ({ command: saxonCommand(['-s:in.xml', '-xsl:main.xsl']) })],
] as const)('on %s, there is as much after %i restarts as after one', async ([, restarts, files, attributes]) => {
  const [project, temp, family] = [Project.create(files), Project.create(), new ProcessFamily()];
  for (const [name, value] of Object.entries({ TMPDIR: temp.folder, ...family.env })) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  const timers = watchTimers();
  const session = new Session();
  onTestFinished(() => session.dispose());
  session.on('exited', () => session.emit('error', new Error('The launch has ended without a stop')));
  const restart = () => {
    session.restart();
    return once(session, 'stopped');
  };
  const counts = () => ({
    timers: timers.size,
    descriptors: fs.readdirSync('/proc/self/fd').length,
    folders: fs.readdirSync(temp.folder, { recursive: true }).length,
    processes: family.living().length,
  });
  session.launch(readLaunch({ ...attributes(), stopOnEntry: true }, project.folder).config);
  session.configurationDone();
  await once(session, 'stopped');
  await restart();
  const first = counts();
  for (let count = 1; count < restarts; count++) await restart();
  // What the last launch has replaced takes a moment to end.
  const grown = () => Object.entries(counts()).filter(([name, count]) => count > first[name]);
  await expect.poll(grown, { timeout: 20_000, message: JSON.stringify(first) }).toEqual([]);
});
