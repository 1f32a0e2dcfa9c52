import fs from 'node:fs';
import Module from 'node:module';
import { workerData } from 'node:worker_threads';
import { isKnownEncoding } from '../../xml/encoding/charsets';
import type { SaxonJs } from './saxon-js';

// SaxonJS lets a stylesheet call JavaScript, and has no option against that. So the thread that works on a stranger's
// stylesheet gives up all that leads outside. It does one task only, because a stylesheet can still alter the thread's objects.

/** The globals that SaxonJS and our host functions use. None of them reaches a file or the network, or compiles code. */
const HARMLESS =
  /^(xsltDap\w+|abstractNode|HostPlatform|global(This)?|undefined|NaN|Infinity|Object|Boolean|Number|BigInt|String|Symbol|RegExp|Date|Math|JSON|Intl|Promise|Proxy|Reflect|Atomics|(Weak)?(Map|Set|Ref)|FinalizationRegistry|\w*(Array|Error|Buffer)|DataView|URL|Text(En|De)coder|console|performance|is(NaN|Finite)|parse(Int|Float)|(en|de)codeURI\w*|(un)?escape|atob|btoa|(set|clear)(Timeout|Interval|Immediate))$/;

/** The SaxonJS of this thread. It is set when the seal is closed. */
let sealed: SaxonJs | undefined;

function refuse(what: string): never {
  const message = `${what} is not available, because ${workerData.seal}`;
  throw sealed ? new sealed.XError(message, 'XTDE1420') : new Error(message);
}

const refusing = (what: string) =>
  // An arrow function would fail with other words when it is called with `new`.
  function refused(): never {
    return refuse(what);
  };

/** Throws once the seal is closed. */
export function checkUnsealed(what: string): void {
  if (sealed) refuse(what);
}

/** Call this before SaxonJS is loaded, as it keeps the `global` and the HTTP client that it finds then. */
export function prepareSeal(): void {
  if (!workerData.seal) return;
  const get = (_: unknown, name: string | symbol): unknown =>
    !sealed || /^xsltDap\w+$/.test(String(name)) ? Reflect.get(globalThis, name) : refuse(`js:${String(name)}`);
  Object.assign(globalThis, { global: new Proxy(Object.freeze(Object.create(null)), { get }) });
  const client = Module.createRequire(require.resolve('saxon-js')).resolve('axios');
  const exports = new Proxy(refusing('The network'), { get: () => refusing('The network') });
  require.cache[client] = Object.assign(new Module(client), { exports, loaded: true });
  // This loads the tables of encodings, which cannot be done later.
  isKnownEncoding('windows-1252');
}

/** Call this before any code of the stylesheet runs. `served` are the thread's own stand-ins for functions of `fs`. */
export function closeSeal(saxon: SaxonJs, served: unknown[] = []): void {
  if (!workerData.seal) return;
  sealed = saxon;
  for (const api of [fs.promises, fs]) {
    for (const [name, value] of Object.entries(api)) {
      if (typeof value === 'function' && value !== fs.readFileSync && !served.includes(value))
        Reflect.set(api, name, refusing('The file system'));
    }
  }
  // Any function leads to its constructor, which compiles code.
  for (const sample of [() => 0, async () => 0, function* () {}, async function* () {}]) {
    const prototype: object = Object.getPrototypeOf(sample);
    Object.defineProperty(prototype, 'constructor', { value: Object.assign(refusing('JavaScript'), { prototype }) });
  }
  const { platform, argv } = process;
  for (const name of Object.getOwnPropertyNames(globalThis)) {
    if (!HARMLESS.test(name)) Reflect.deleteProperty(globalThis, name);
  }
  // The real console leads to the thread's message ports.
  Object.assign(globalThis, { Function: refuse.constructor, process: { platform, argv }, console: { ...console } });
}
