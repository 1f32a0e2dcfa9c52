import type { EngineHost } from '../../../engine/engine';
import type { Atomic } from '../process/wire';
import { toXPathString } from './numbers';
import { pureFunctions } from './pure-functions';
import { ScriptCalls } from './script-calls';
import type { DotnetSetup } from './setup';
import { GLOBAL_PREFIX } from './setup';
import { escapeXml } from './tree-xml';

/** The entry point of this dialect's `HostModule`. It defines the globals that rewritten expressions call. */
export function install(setup: DotnetSetup, engine: EngineHost): () => void {
  const calls = new ScriptCalls(setup, engine);
  let rulesTried = 0;
  const functions: Record<string, (...args: never[]) => unknown> = {
    ...pureFunctions,
    textDocument: (value: Atomic) => engine.parseFragment(escapeXml(toXPathString(value))),
    isFirstRule: () => engine.inspection() === 0 && rulesTried++ === 0,
    script: (method: number, ...args: unknown[]) => calls.call(method, args),
  };
  for (const [name, implementation] of Object.entries(functions)) {
    const guarded = (...args: never[]): unknown => {
      try {
        return implementation(...args);
      } catch (error) {
        const isMisuse = error instanceof RangeError && !error.message.includes('call stack');
        throw isMisuse ? engine.error(error.message, name === 'formatNumber' ? 'FODF1310' : 'FORG0001') : error;
      }
    };
    Object.assign(globalThis, { [GLOBAL_PREFIX + name]: guarded });
  }
  return () => calls.close();
}
