import type { EngineHost } from '../../../engine/engine';
import { ScriptCalls } from './script-calls';
import { type DotnetSetup, SCRIPT_GLOBAL } from './setup';

/** The entry point of this dialect's `HostModule`. It defines the global through which scripts are called. */
export function install(setup: DotnetSetup, engine: EngineHost): () => void {
  const calls = new ScriptCalls(setup, engine);
  Object.assign(globalThis, { [SCRIPT_GLOBAL]: (method: number, ...args: unknown[]) => calls.call(method, args) });
  return () => calls.close();
}
