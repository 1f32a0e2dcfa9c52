// Builds the .vsix: the package's own layout, with its dependencies copied as they are. SaxonJS may not be bundled.
import fs from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { packagePath } from '../../src/package-path';
import { carriedJava, NEEDED_TOOLS } from './carried-java';
import { extensionManifest, readJson } from './manifest';
import { contentTypes, vsixManifest } from './vsix-metadata';

/** The files below a folder of the package, without nested `node_modules`, which the lock file lists separately. */
function filesBelow(folder: string): string[] {
  return fs.readdirSync(packagePath(folder), { withFileTypes: true }).flatMap((entry) => {
    if (entry.name === 'node_modules') return [];
    return entry.isDirectory() ? filesBelow(`${folder}/${entry.name}`) : [`${folder}/${entry.name}`];
  });
}

function dependencyFiles(): string[] {
  const { packages } = readJson<{ packages: Record<string, { dev?: boolean }> }>('package-lock.json');
  return Object.entries(packages)
    .filter(([folder, { dev }]) => folder !== '' && !dev)
    .flatMap(([folder]) => filesBelow(folder))
    .filter((file) => !/\.(map|d\.[cm]?ts)$/.test(file));
}

/** Maps each name in the archive's `extension` folder to the package's file that goes there. */
function contents(): Map<string, string> {
  const inPlace = [
    'NOTICE.md',
    ...filesBelow('bin'),
    ...filesBelow('dist'),
    ...filesBelow('src').filter((file) => !file.endsWith('.ts')),
    ...dependencyFiles(),
  ];
  return new Map([
    ['README.md', 'extension/README.md'],
    ['output.tmLanguage.json', 'extension/output.tmLanguage.json'],
    ['LICENSE.txt', 'LICENSE'],
    ...inPlace.map((file): [string, string] => [file, file]),
  ]);
}

/** Writes the .vsix, and gives a report of it. */
export async function packExtension(destination?: string): Promise<string> {
  const manifest = extensionManifest();
  const carried = await carriedJava();
  const files = new Map([...contents(), ...(carried ?? [])]);
  const archive = zipSync({
    'extension.vsixmanifest': Buffer.from(vsixManifest(manifest)),
    '[Content_Types].xml': Buffer.from(contentTypes(['extension.vsixmanifest', ...files.keys()])),
    'extension/package.json': Buffer.from(JSON.stringify(manifest, null, 2)),
    ...Object.fromEntries(
      [...files].map(([name, file]) => [`extension/${name}`, fs.readFileSync(path.resolve(packagePath(), file))]),
    ),
  });
  const vsix = path.resolve(destination ?? `${manifest.name}-${manifest.version}.vsix`);
  fs.writeFileSync(vsix, archive);
  const report = `${vsix}: ${files.size} files, ${(archive.length / 1e6).toFixed(1)} MB`;
  return carried ? report : `${report}\nIt has no Saxon for Java, as building that in takes ${NEEDED_TOOLS}.`;
}
