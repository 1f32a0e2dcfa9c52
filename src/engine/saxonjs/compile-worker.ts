import fs from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import { format } from 'node:util';
import { parentPort, workerData } from 'node:worker_threads';
import { absoluteUri } from '../../xml/paths';
import type { ModuleText } from '../engine';
import { parseCompileError } from './compile-error';
import type { Task } from './messages';
import { asRequested } from './requested-uris';
import { SaxonLoader } from './saxon-js';
import { closeSeal, prepareSeal } from './seal';
import { asFileContent, readFile, serveDocuments } from './virtual-files';
import { report } from './worker-link';

// SaxonJS compiles only through its command line, `xslt3 -export`. We run that here, on files that exist only in
// memory, so that a second compile finds the compiler warm.

const MAIN = path.resolve('/xslt-dap/main.xsl');
const EXPORT = path.resolve('/xslt-dap/main.sef.json');

let modules: ModuleText[] = [];
let printed: string[] = [];
let watch: NodeJS.Timeout | undefined;
let loader: SaxonLoader;

serveDocuments((uri) => {
  const requested = absoluteUri(uri, 'file:///');
  return modules.find((module) => asRequested(module.uri) === requested)?.text ?? readFile(uri);
});

const STAND_INS = {
  realpath: async (file: string) => file,
  mkdir: async () => undefined,
  readFile: async () => asFileContent(modules[0]?.text ?? ''),
  writeFile: async (_file: unknown, sef: string) => finish(sef),
};

for (const method of ['log', 'info', 'warn', 'error'] as const) {
  console[method] = (...args: unknown[]) => printed.push(format(...args));
}
process.on('unhandledRejection', (error) => {
  printed.push(String(error));
  finish(undefined);
});

function finish(sef: string | undefined): void {
  if (!watch) return;
  clearInterval(watch);
  watch = undefined;
  // An error in a pattern leaves SaxonJS's parser in a state in which it refuses valid XPath in the next stylesheet.
  if (sef === undefined && !workerData.seal) loadSaxon();
  const result =
    sef === undefined ? { failure: parseCompileError(printed.join('\n')) } : { sef, bytecode: loader.bytecodeToKeep() };
  setImmediate(() => report({ kind: 'compiled', ...result }));
}

/** Has `xslt3` find a new copy of SaxonJS. */
function loadSaxon(): void {
  require.cache[loader.file] = Object.assign(new Module(loader.file), { exports: loader.loadFresh(), loaded: true });
}

function compile(task: Task): void {
  if (task.kind !== 'compile') return;
  modules = task.modules;
  printed = [];
  // xslt3 tells of a failure only by its exit code.
  process.exitCode = 0;
  watch = setInterval(() => process.exitCode && finish(undefined), 10);
  process.argv = ['node', 'xslt3', `-xsl:${MAIN}`, `-export:${EXPORT}`, '-nogo'];
  delete require.cache[require.resolve('xslt3')];
  require('xslt3');
  closeSeal(require('saxon-js'), Object.values(STAND_INS));
}

prepareSeal();
void SaxonLoader.open().then((opened) => {
  loader = opened;
  Object.assign(fs.promises, STAND_INS);
  loadSaxon();
  parentPort?.on('message', compile);
});
