import { expect, test } from 'vitest';
import { DapClient, debug, Project } from '../support/dap-client';
import { protocolViolation } from '../support/protocol-schema';
import { files, result, sequence } from './fixture';

async function expectRefusals(dap: DapClient, requests: [string, unknown, RegExp][]) {
  for (const [command, args, message] of requests) {
    expect(await dap.send(command, args), command).toMatchObject({
      success: false,
      message: expect.stringMatching(message),
    });
  }
  expect(dap.diagnostics).toBe('');
}

test('requests out of order are refused, and the session goes on', async () => {
  const dap = new DapClient(Project.create(files));
  await expectRefusals(dap, [['launch', dap.attributes(), /before "initialize"/]]);
  await dap.initialize();
  const needStop = ['continue', 'next', 'stepBack', 'stackTrace', 'exceptionInfo'];
  await expectRefusals(dap, [
    ['initialize', {}, /sent before/],
    ['restart', {}, /before "launch"/],
    ['terminate', {}, /before "launch"/],
    ['evaluate', { expression: '1' }, /./],
    ...needStop.map((command) => [command, { threadId: 1 }, /./]),
  ]);
  await dap.launch();
  await dap.request('configurationDone');
  await expectRefusals(dap, [
    ['launch', dap.attributes(), /has been launched/],
    ['configurationDone', {}, /sent before/],
  ]);
  expect((await dap.finish()).result).toBe(result);
  await expectRefusals(dap, [['next', { threadId: 1 }, /./]]);
});

test('unknown requests and wrong arguments are refused at a stop, which stays usable', async () => {
  const dap = await debug(files, { breakAt: ['entry'] });
  await dap.stopped();
  const source = { path: dap.project.path('main.xsl') };
  await expectRefusals(dap, [
    ['readMemory', {}, /"readMemory" is not supported/],
    ['setVariable', {}, /"variablesReference" is missing/],
    ['constructor', {}, /not supported/],
    ['attach', {}, /"launch"/],
    ['scopes', undefined, /"frameId" is missing/],
    ['variables', { variablesReference: '1' }, /"variablesReference" must be a whole number/],
    ['evaluate', 'text', /"expression" is missing/],
    ['next', { threadId: 7 }, /no thread 7/],
    ['setBreakpoints', { source, breakpoints: [null] }, /"breakpoints\[0\]\.line" is missing/],
    ['setBreakpoints', { source: {} }, /"source\.path" is missing/],
    ['setExceptionBreakpoints', { filters: ['all'] }, /uncaught, caught, message/],
    ['restart', { arguments: { stylesheet: 'gone.xsl' } }, /gone\.xsl does not exist/],
  ]);
  expect(await dap.evaluate('$the-name')).toContain('één');
  expect(await dap.trail()).toEqual(['entry']);
});

test.each(['{"seq": 1, "type": "requ', 'null', '[]', '{"seq": 90, "type": "request"}', '{"command": "threads"}'])(
  'the message %s gets an error response',
  async (text) => {
    const dap = new DapClient();
    dap.sendText(text);
    await dap.initialize();
    expect(dap.messages[0]).toMatchObject({ type: 'response', success: false });
  },
);

test('a wrong configuration fails the launch, with exit status 2', async () => {
  const dap = new DapClient(Project.create(files));
  await dap.initialize();
  await expect(dap.launch({ xml: 'gone.xml' })).rejects.toThrow(/"xml": .*gone\.xml does not exist/);
  expect(await dap.finish()).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('gone.xml') });
  expect(sequence(dap).slice(-4)).toEqual(['launch', '*output', '*exited', '*terminated']);
});

test('a misspelt attribute gets a warning in the console', async () => {
  const dap = await debug(files, { launch: { stopOnEntyr: true, __sessionId: 'a' } });
  expect((await dap.finish()).console).toContain('Did you mean "stopOnEntry"?');
});

test("the tests' own check of messages can fail", () => {
  const exited = { seq: 1, type: 'event', event: 'exited' };
  expect(protocolViolation({ ...exited, body: { exitCode: 0 } })).toBeUndefined();
  expect(protocolViolation({ ...exited, body: { exitCode: '0' } })).toContain('exitCode');
});
