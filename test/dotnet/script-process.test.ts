import { expect, onTestFinished, test } from 'vitest';
import { ScriptProcess } from '../../src/dialects/dotnet/process/script-process';

/** Prints some stray text, then answers each request with itself. The request "hang" gets no answer. */
const ECHO = `require('readline').createInterface({ input: process.stdin }).on('line', (line) => {
  if (line.endsWith('hang')) console.error('hanging');
  else process.stdout.write('stray\\nmore' + line + '\\n');
});`;

/** Starts the process, which is ended as soon as it says that it hangs. */
function start() {
  const lifetime = new AbortController();
  onTestFinished(() => lifetime.abort());
  const options = { cwd: '.', signal: lifetime.signal, onErrorOutput: () => lifetime.abort() };
  const child = new ScriptProcess({ file: process.execPath, args: ['-e', ECHO] }, options);
  return async (request: string[]) => (await child.ask(request)).fields;
}

test('requests that overlap get their own answers, whatever the text', async () => {
  const requests = [
    ['a', '\t\n\r%0A\u0001\u2028', '', '€📦'.repeat(50_000)],
    ...Array.from({ length: 200 }, (_, n) => ['b', String(n)]),
  ];
  expect(await Promise.all(requests.map(start()))).toEqual(requests);
});

test('ending the process answers a call that waits, and every later one', async () => {
  const ask = start();
  expect([await ask(['one']), await ask(['hang']), await ask(['two'])]).toEqual([['one'], ['ended'], ['ended']]);
});
