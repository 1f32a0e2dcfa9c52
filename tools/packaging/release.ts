// Builds the npm package of a release: what `npm pack` takes, and the `java` folder.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import spawn from 'cross-spawn';
import { packagePath } from '../../src/package-path';
import { carriedJava, NEEDED_TOOLS } from './carried-java';
import { readJson } from './manifest';

/** Returns the path of the tarball. */
export async function packRelease(destination: string): Promise<string> {
  const carried = await carriedJava();
  if (!carried) throw new Error(`A release carries Saxon-HE, and building that takes ${NEEDED_TOOLS}`);
  const stage = fs.mkdtempSync(path.join(os.tmpdir(), 'xslt-dap-release-'));
  try {
    const { scripts: _, ...manifest } = readJson<{ files: string[]; scripts: unknown }>('package.json');
    const tops = manifest.files
      .filter((pattern) => !pattern.startsWith('!'))
      .map((pattern) => pattern.split('/')[0] as string);
    for (const name of ['README.md', 'LICENSE', ...tops])
      fs.cpSync(packagePath(name), path.join(stage, name), { recursive: true });
    for (const [name, file] of carried) fs.cpSync(file, path.join(stage, name));
    // The scripts need a checkout, and `npm pack` would run `prepare`.
    fs.writeFileSync(
      path.join(stage, 'package.json'),
      JSON.stringify({ ...manifest, files: [...manifest.files, 'java'] }, null, 2),
    );
    const packed = spawn.sync('npm', ['pack', '--pack-destination', destination], { cwd: stage, encoding: 'utf8' });
    if (packed.status !== 0) throw new Error(`npm pack has failed: ${packed.stderr}`);
    return path.join(destination, packed.stdout.trim());
  } finally {
    fs.rmSync(stage, { recursive: true });
  }
}
