import fs from 'node:fs';
import { packagePath } from '../../src/package-path';
import { readJson } from './manifest';

interface Locked {
  version: string;
  license?: string;
  dev?: boolean;
}

/** The npm packages that the extension carries. */
export function carriedPackages(): (Locked & { folder: string })[] {
  const { packages } = readJson<{ packages: Record<string, Locked> }>('package-lock.json');
  return Object.entries(packages).flatMap(([folder, locked]) =>
    folder === '' || locked.dev ? [] : { ...locked, folder },
  );
}

const JAVA = [
  ['Saxon-HE for Java', 'MPL-2.0', 'java/licences/Saxon-HE.txt'],
  ['XML Resolver', 'Apache-2.0', 'java/licences/xmlresolver.txt'],
  ['SchXslt2', 'MIT', 'java/licences/SchXslt2.txt'],
  ['XSpec, with SchXslt', 'MIT', 'java/licences/XSpec.txt'],
];

/** A page that lists all software of others in the extension. */
export function licenceList(hasJava: boolean): string {
  const ofNpm = carriedPackages().map(({ folder, version, license = '' }) => {
    const text = fs.readdirSync(packagePath(folder)).find((name) => /^licen[cs]e/i.test(name)) ?? 'package.json';
    const name = `${folder.replace(/.*node_modules\//, '')} ${version}`;
    return [name, /^SEE /.test(license) ? 'Its own' : license, `${folder}/${text}`];
  });
  const rows = [['Software', 'Licence', 'Text'], ['---', '---', '---'], ...(hasJava ? JAVA : []), ...ofNpm];
  const table = rows.map((cells) => `| ${cells.join(' | ')} |\n`).join('');
  return `# Licences\n\nThe extension carries this software of others, unmodified. See also NOTICE.md.\n\n${table}`;
}
