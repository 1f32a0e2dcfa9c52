import type { Effect, Failure, HostModule, InstallHostModule } from '../engine';
import type { Gate } from './gate';
import type { SaxonJs } from './saxon-js';
import { report } from './worker-link';

export interface InstalledModule {
  /** Gives a failure the place where the module raised it, such as a line of a script. */
  placed(failure: Failure): Failure;
  end(): void;
}

/** Lends this thread's engine to a dialect's module, for one run. */
export function installHostModule(
  { file, data }: Pick<HostModule, 'file' | 'data'>,
  saxon: SaxonJs,
  gate: Gate,
): InstalledModule {
  const { install }: { install: InstallHostModule<unknown> } = require(file);
  const emit = (effect: Effect): void => report({ kind: 'effect', effect });
  let raised: Failure | undefined;
  const end = install(data, {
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
