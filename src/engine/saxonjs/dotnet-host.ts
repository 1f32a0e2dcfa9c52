import type { DotnetSetup } from '../../dialects/dotnet/runtime/setup';
import type { Effect, Failure } from '../engine';
import type { Gate } from './gate';
import type { SaxonJs } from './saxon-js';
import { report } from './worker-link';

export interface DotnetRun {
  /** Gives a failure the place in a script where it was raised. */
  placed(failure: Failure): Failure;
  end(): void;
}

/** Lends this thread's engine to `src/dotnet`, for one run of the engine `compiled`. */
export function hostDotnet(setup: DotnetSetup, saxon: SaxonJs, gate: Gate): DotnetRun {
  const {
    installDotnetFunctions,
  }: typeof import('../../dialects/dotnet/runtime/install') = require('../../dialects/dotnet/runtime/install');
  const emit = (effect: Effect): void => report({ kind: 'effect', effect });
  let raised: Failure | undefined;
  const end = installDotnetFunctions(setup, {
    inspection: () => (gate.isMuted ? gate.requestsHeard : 0),
    disturb: () => gate.disturb(),
    print: (text, place) => emit({ kind: 'trace', text, place, isFromInspection: gate.isMuted }),
    parseFragment: (xml) => saxon.XPath.evaluate('parse-xml-fragment($xml)', null, { params: { xml } }),
    error(message, code, place) {
      raised = { message, code, place };
      return new saxon.XError(message, code);
    },
  });
  return { end, placed: (failure) => (raised?.place && failure.message.includes(raised.message) ? raised : failure) };
}
