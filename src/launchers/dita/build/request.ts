import fs from 'node:fs';
import path from 'node:path';
import type { Toolkit } from '../toolkit';

/** All that decides what a build does, but for the content of files. */
export interface BuildRequest {
  toolkit: Toolkit;
  cwd: string;
  input: string;
  transtype: string;
  /** With the DITAVAL file among them. */
  properties: Record<string, string>;
  /** The build is then only asked for its steps, and preprocesses nothing. */
  keptTemp?: string;
}

/** Properties that name a file, which Ant would look for in the toolkit. */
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

/** Ant expands `${name}` and `$$` in the values it is given. */
export function antLiteral(text: string): string {
  return text.replace(/\$(?=[${])/g, '$$$$');
}
