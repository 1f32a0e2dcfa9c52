// Builds the .vsix: the package's own layout, with its dependencies copied as they are. SaxonJS may not be bundled.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { packagePath } from '../../src/package-path';
import { carriedJava, NEEDED_TOOLS } from './carried-java';
import { carriedPackages, licenceList } from './licence-list';
import { extensionManifest } from './manifest';

/** The files below a folder of the package, without nested `node_modules`, which the lock file lists separately. */
function filesBelow(folder: string): string[] {
  return fs.readdirSync(packagePath(folder), { withFileTypes: true }).flatMap((entry) => {
    if (entry.name === 'node_modules') return [];
    return entry.isDirectory() ? filesBelow(`${folder}/${entry.name}`) : [`${folder}/${entry.name}`];
  });
}

/** Maps each name in the extension to the package's file that goes there. */
function contents(): Map<string, string> {
  const inPlace = [
    'LICENSE',
    'NOTICE.md',
    ...filesBelow('bin'),
    ...filesBelow('dist'),
    ...filesBelow('docs/images'),
    ...filesBelow('src').filter((file) => !file.endsWith('.ts')),
    ...carriedPackages()
      .flatMap(({ folder }) => filesBelow(folder))
      .filter((file) => !/\.(map|d\.[cm]?ts)$/.test(file)),
  ];
  const own = ['README.md', 'icon.png', 'output.tmLanguage.json'];
  return new Map([
    ...own.map((name) => [name, `extension/${name}`] as const),
    ...inPlace.map((file) => [file, file] as const),
  ]);
}

/** Writes the .vsix, and gives a report of it. */
export async function packExtension(destination?: string): Promise<string> {
  const manifest = extensionManifest();
  const carried = await carriedJava();
  const vsix = path.resolve(destination ?? `${manifest.name}-${manifest.version}.vsix`);
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'xslt-dap-vsix-')));
  try {
    for (const [name, file] of [...contents(), ...(carried ?? [])]) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.copyFileSync(path.resolve(packagePath(), file), path.join(folder, name));
    }
    const readme = path.join(folder, 'README.md');
    fs.writeFileSync(readme, fs.readFileSync(readme, 'utf8').replaceAll('](../', ']('));
    fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify(manifest, null, 2));
    fs.writeFileSync(path.join(folder, 'LICENCES.md'), licenceList(carried !== undefined));
    fs.writeFileSync(path.join(folder, '.vscodeignore'), '');
    await createVSIX({
      cwd: folder,
      packagePath: vsix,
      // The Marketplace takes pictures only from a public repository, which package.json must then name.
      allowMissingRepository: true,
      rewriteRelativeLinks: manifest.repository !== undefined,
    });
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
  const report = `${vsix}: ${(fs.statSync(vsix).size / 1e6).toFixed(1)} MB`;
  return carried ? report : `${report}\nIt has no Saxon for Java, as building that in takes ${NEEDED_TOOLS}.`;
}
