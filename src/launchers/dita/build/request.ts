import type { Toolkit } from '../toolkit';

/** Everything that decides what a build does, apart from the content of files. */
export interface BuildRequest {
  toolkit: Toolkit;
  cwd: string;
  /** The root map or topic, or the project file. */
  input: string;
  /** It is set if `input` is a project file. The toolkit reads that itself, and takes the map and transtype from it. */
  project?: { deliverable?: string };
  transtype?: string;
  /** The build's properties, including the one that names the DITAVAL file. */
  properties: Record<string, string>;
  /** A temp folder that the user has kept. If it is set, the build only reports its steps, and preprocesses nothing. */
  keptTemp?: string;
}

export function filterProperty(toolkit: Toolkit): string {
  return toolkit.command ? 'args.filter' : 'dita.input.valfile';
}

/** Escapes text for Ant, which expands `${name}` and `$$` in the values that it is given. */
export function antLiteral(text: string): string {
  return text.replace(/\$(?=[${])/g, '$$$$');
}
