import fs from 'node:fs';
import path from 'node:path';
import type { Toolkit } from '../toolkit';

/** Everything that decides what a build does, apart from the content of files. */
export interface BuildRequest {
  toolkit: Toolkit;
  cwd: string;
  input: string;
  transtype: string;
  /** The build's properties, including the one that names the DITAVAL file. */
  properties: Record<string, string>;
  /** A temp folder that the user has kept. If it is set, the build only reports its steps, and preprocesses nothing. */
  keptTemp?: string;
}

/** Properties that name a file. Ant would resolve a relative path in them against the toolkit's folder. */
const FILE_PROPERTY =
  /(^|\.)xsl(\.|$)|^args\.(hdr|hdf|ftr|cssroot|filter)$|^dita\.input\.valfile$|^customization\.dir$/;

export function withAbsolutePaths(properties: Record<string, string>, cwd: string): Record<string, string> {
  return Object.fromEntries(
    Object.entries(properties).map(([name, value]) => {
      const file = path.resolve(cwd, value);
      return [name, value && FILE_PROPERTY.test(name) && fs.existsSync(file) ? file : value];
    }),
  );
}

export function filterProperty(toolkit: Toolkit): string {
  return toolkit.command ? 'args.filter' : 'dita.input.valfile';
}

/** Escapes text for Ant, which expands `${name}` and `$$` in the values that it is given. */
export function antLiteral(text: string): string {
  return text.replace(/\$(?=[${])/g, '$$$$');
}
