import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { ScriptProcess } from '../../src/dialects/dotnet/process/script-process';
import { packagePath } from '../../src/package-path';

/** Prints some stray text, then answers each request with itself. The request "hang" gets no answer. */
const ECHO = `require('readline').createInterface({ input: process.stdin }).on('line', (line) => {
  if (line.endsWith('hang')) console.error('hanging');
  else process.stdout.write('stray\\nmore' + line + '\\n');
});`;

const ASKER = `const { parentPort, workerData: { module, endpoint, requests } } = require('worker_threads');
const channel = new (require(module).Channel)(endpoint);
parentPort.postMessage(requests.map((request) => channel.ask(request, () => {})));`;

function start(relay: boolean, onErrorOutput = () => {}) {
  const child = new ScriptProcess({ file: process.execPath, args: ['-e', ECHO] }, { cwd: '.', relay, onErrorOutput });
  onTestFinished(() => child.end());
  const module = packagePath('dist', 'dialects', 'dotnet', 'process', 'channel.js');
  const ask = async (requests: string[][]) => {
    const worker = new Worker(ASKER, { eval: true, workerData: { module, endpoint: child.endpoint, requests } });
    return (await once(worker, 'message'))[0];
  };
  return { child, ask };
}

// The relay is the way that Windows takes.
const transports = [{ relay: false }, { relay: true }];

test.each(transports)('two threads get their own answers, whatever the text (relay: $relay)', async ({ relay }) => {
  const { ask } = start(relay);
  const requestsOf = (name: string) => [
    [name, '\t\n\r%0A\u0001', '', '€📦'.repeat(50_000)],
    ...Array.from({ length: 200 }, (_, n) => [name, String(n)]),
  ];
  const requests = [requestsOf('a'), requestsOf('b')];
  expect(await Promise.all(requests.map(ask))).toEqual(requests);
});

test.each(transports)('ending the process frees a thread that waits (relay: $relay)', async ({ relay }) => {
  const { child, ask } = start(relay, () => child.end());
  expect(await ask([['one'], ['hang'], ['two']])).toEqual([['one'], undefined, undefined]);
});
