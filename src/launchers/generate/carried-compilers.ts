import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { Cache } from '../../cache/cache';
import { hashOf } from '../../cache/hash';
import { carriedPath } from '../../engine/java/build-jar';
import { isFile } from '../../files';
import { configurationProblem } from '../../problem';

/** The compilers that a release carries, as Maven Central publishes them. `folder` is the part of the jar that we use. */
export const CARRIED_COMPILERS = {
  SchXslt2: { artifact: 'name.dmaus.schxslt:schxslt2:1.10.2', folder: 'content/' },
  XSpec: { artifact: 'io.xspec:xspec:3.2.2', folder: 'io/xspec/xspec/impl/' },
};

/** The folder of a compiler, unpacked into the cache. A checkout takes the jar from the user's Maven repository. */
export async function carriedCompiler(name: keyof typeof CARRIED_COMPILERS): Promise<string> {
  const { XSPEC_HOME } = process.env;
  if (name === 'XSpec' && XSPEC_HOME) return path.resolve(XSPEC_HOME);
  const { artifact, folder } = CARRIED_COMPILERS[name];
  const [group = '', id = '', version = ''] = artifact.split(':');
  const inMaven = path.join(os.homedir(), '.m2', 'repository', ...group.split('.'), id, version);
  const jar = [carriedPath('compilers'), inMaven].map((each) => path.join(each, `${id}-${version}.jar`)).find(isFile);
  if (!jar) {
    const other = name === 'XSpec' ? 'set XSPEC_HOME' : 'name a compiler in "schematronCompiler"';
    throw configurationProblem(
      `Only a release carries ${name}. In a checkout, run mvn dependency:get -Dtransitive=false -Dartifact=${artifact}, or ${other}.`,
    );
  }
  const unpacked = await new Cache().folder('compilers', hashOf(artifact), async (empty) => {
    const entries = unzipSync(fs.readFileSync(jar), {
      filter: ({ name }) => name.startsWith(folder) && !name.endsWith('/'),
    });
    for (const [entry, bytes] of Object.entries(entries)) {
      const file = path.join(empty, entry.slice(folder.length));
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, bytes);
    }
  });
  return unpacked.folder;
}
