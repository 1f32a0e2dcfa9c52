import { describeSaxonAt } from './jars';

const WATCHED = 'The debugger stops in Saxon 10 or later, in JAXP, xsltproc, lxml, saxonche and SaxonJS';

const PROCESSORS: Record<string, (location: string) => string> = {
  saxon: (location) => `${describeSaxonAt(location)}, which is too old to be watched other than through JAXP`,
  refused: (location) => `${describeSaxonAt(location)}, which could not be watched`,
  hidden: (loader) => `a Saxon whose class loader, ${loader}, hides the debugger's agent from it`,
  unpatched: (cause) => `a Saxon that the debugger's agent cannot hook (${cause})`,
};

/** Says which processors a build has used that cannot be watched, from the notes of its agents. */
export function unwatchedProcessors(notes: [kind: string, detail: string][]): string | undefined {
  const used = new Set(notes.flatMap(([kind, detail]) => PROCESSORS[kind]?.(detail) ?? []));
  return used.size === 0 ? undefined : `The build used ${[...used].join(' and ')}. ${WATCHED}.`;
}

/** Says why a build has run no transformation that could be watched. */
export function whyNothingRan(notes: [kind: string, detail: string][], status: number): string {
  const advice = status === 0 ? 'If it found its output up to date, clean it first' : 'Its output tells why it failed';
  if (!notes.some(([kind]) => kind === 'java')) {
    const [, cause] = notes.find(([kind]) => kind === 'no agent') ?? [];
    const java = cause
      ? `No JVM can be watched here. ${cause}`
      : 'The build started no JVM, or none that heeds JAVA_TOOL_OPTIONS.';
    return `${java} Nor did it call xsltproc by PATH, lxml, saxonche or SaxonJS. ${advice}.`;
  }
  return unwatchedProcessors(notes) ?? `The build started Java, but ran no XSLT transformation there. ${advice}.`;
}
