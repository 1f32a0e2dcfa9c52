import type { Effect, Failure, HostModule, InstallHostModule } from '../engine';
import type { Gate } from './gate';
import type { SaxonJs } from './saxon-js';
import { report, requestResource } from './worker-link';

/**
 * Lends this thread's engine to a dialect's module, for one run. Returns a function that gives a failure the place where
 * the module raised it, such as a line of a script.
 */
export function installHostModule(
  { file, data }: HostModule,
  onlyReadsInputs: boolean,
  saxon: SaxonJs,
  gate: Gate,
): (failure: Failure) => Failure {
  const { install }: { install: InstallHostModule<unknown> } = require(file);
  const emit = (effect: Effect): void => report({ kind: 'effect', effect });
  let raised: Failure | undefined;
  install(data, {
    onlyReadsInputs,
    call: (name, argument) => requestResource({ kind: 'call', name, argument }),
    inspection: () => (gate.isMuted ? gate.requestsHeard : 0),
    disturb: () => gate.disturb(),
    print: (text, place) => emit({ kind: 'trace', text, place, isFromInspection: gate.isMuted }),
    parseFragment: (xml) => saxon.XPath.evaluate('parse-xml-fragment($xml)', null, { params: { xml } }),
    error(message, code, place) {
      raised = { message, code, place };
      return new saxon.XError(message, code);
    },
  });
  return (failure) => (raised?.place && failure.message.includes(raised.message) ? raised : failure);
}
