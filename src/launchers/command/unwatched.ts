import { displayUri } from '../../xml';
import { describeSaxonAt } from './jars';

const NEEDED = 'The debugger stops only in Saxon 10 or later';

const PROCESSORS: Record<string, (location: string) => string> = {
  jdk: () => "Java's built-in XSLT processor (Xalan's XSLTC)",
  xalan: (location) => `Xalan (${displayUri(location)})`,
  saxon6: (location) => `Saxon 6 (${displayUri(location)})`,
  saxon: (location) => `${describeSaxonAt(location)}, which is too old`,
  refused: (location) => `${describeSaxonAt(location)}, which could not be watched`,
  hidden: (loader) => `a Saxon whose class loader, ${loader}, hides the debugger's agent from it`,
  unpatched: (cause) => `a Saxon that the debugger's agent cannot hook (${cause})`,
};

/** Says which processors a build has used that cannot be watched, from the notes of its agents. */
export function unwatchedProcessors(notes: [kind: string, detail: string][]): string | undefined {
  const used = new Set(notes.flatMap(([kind, detail]) => PROCESSORS[kind]?.(detail) ?? []));
  return used.size === 0 ? undefined : `The build used ${[...used].join(' and ')}. ${NEEDED}.`;
}

/** Says why a build has run no transformation that could be watched. */
export function whyNothingRan(notes: [kind: string, detail: string][], status: number): string {
  if (notes.length === 0) {
    return `The build started no JVM, or none that heeds JAVA_TOOL_OPTIONS. ${NEEDED}, on Java.`;
  }
  const advice = status === 0 ? 'If it found its output up to date, clean it first' : 'Its output tells why it failed';
  return unwatchedProcessors(notes) ?? `The build started Java, but ran no XSLT transformation there. ${advice}.`;
}
