import type { Place } from '../problem';

export interface XmlLog {
  warn(message: string, place?: Place): void;
  trace(message: string): void;
}

/** Wraps a log so that each warning is given once: a hundred topics that lack the same DTD cause only one. */
export function warningOnce(log: XmlLog): XmlLog {
  const given = new Set<string>();
  return {
    trace: (message) => log.trace(message),
    warn(message, place) {
      if (given.has(message)) return;
      given.add(message);
      log.warn(message, place);
    },
  };
}

export const SILENT: XmlLog = { warn: () => undefined, trace: () => undefined };
