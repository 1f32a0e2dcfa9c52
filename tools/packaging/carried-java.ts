// Builds the `java` folder of a release: Saxon-HE, and our Java programs compiled, so that users need only a runtime.
import fs from 'node:fs';
import path from 'node:path';
import spawn from 'cross-spawn';
import { Cache } from '../../src/cache/cache';
import { hashOf } from '../../src/cache/hash';
import { hostPart } from '../../src/engine/java/build-host';
import { buildJar, type JavaPart } from '../../src/engine/java/build-jar';
import { findJava, type Java } from '../../src/engine/java/find-java';
import { findSaxon } from '../../src/engine/java/find-saxon';
import { NEWEST_SAXON, requirementsOf } from '../../src/engine/java/saxon-versions';
import { entriesOf, filesUnder, findOnPath } from '../../src/files';
import { agentPart, watcherPart } from '../../src/launchers/command/jars';
import { recorderPart } from '../../src/launchers/dita/build/compile-recorder';
import { CARRIED_COMPILERS } from '../../src/launchers/generate/carried-compilers';
import { packagePath } from '../../src/package-path';
import { unlessProblem } from '../../src/problem';

const saxon = (version: string): string => `net.sf.saxon:Saxon-HE:${version}`;
const resolver = (version: string): string => `org.xmlresolver:xmlresolver:${version}`;

/** Maven artifacts by folder. A release carries `saxon` and `compilers`; the others are only compiled against. */
const LIBRARIES = {
  saxon: [saxon('12.9'), resolver('5.3.3'), `${resolver('5.3.3')}:data`],
  saxon10: [saxon('10.9')],
  saxon11: [saxon('11.6'), resolver('5.3.3')],
  saxon13: [saxon('13.1'), resolver('6.1.0')],
  compilers: Object.values(CARRIED_COMPILERS).map(({ artifact }) => artifact),
  ant: ['org.apache.ant:ant:1.10.13'],
};

const NEEDED_JAVA = requirementsOf(NEWEST_SAXON).java;
export const NEEDED_TOOLS = `Maven and a JDK, version ${NEEDED_JAVA} or later`;

/** Maps each name below `java` to its file. Undefined if `NEEDED_TOOLS` are not here. */
export async function carriedJava(): Promise<Map<string, string> | undefined> {
  const java = await findJava().catch(unlessProblem);
  if (!findOnPath('mvn') || !java?.javac || java.feature < NEEDED_JAVA) return undefined;
  const sources = filesUnder(packagePath('src')).filter((file) => file.endsWith('.java'));
  const key = hashOf(
    JSON.stringify(LIBRARIES),
    java.version,
    ...[packagePath('tools', 'packaging', 'carried-java.ts'), ...sources].map((file) => fs.readFileSync(file)),
  );
  const { folder } = await new Cache().folder('java', key, (empty) => buildIn(empty, java));
  const named = (below: string, files: string[]): [string, string][] =>
    files.map((file) => [`java/${below}${path.basename(file)}`, file]);
  return new Map([
    ...named('', entriesOf(path.join(folder, 'parts'))),
    ...named('saxon/', entriesOf(path.join(folder, 'saxon'))),
    ...named('compilers/', entriesOf(path.join(folder, 'compilers'))),
    ...named('licences/', entriesOf(packagePath('tools', 'packaging', 'licences'))),
  ]);
}

async function buildIn(folder: string, java: Java): Promise<void> {
  fetchLibraries(folder);
  const jarsIn = (name: string): string[] => entriesOf(path.join(folder, name));
  const build = async (part: JavaPart): Promise<string> => {
    const jar = path.join(folder, 'parts', part.carriedAs as string);
    await buildJar(part, java, jar, new AbortController().signal);
    return jar;
  };
  fs.mkdirSync(path.join(folder, 'parts'));
  const [agent] = await Promise.all([build(agentPart()), build(recorderPart(jarsIn('ant')[0] as string))]);
  for (const name of Object.keys(LIBRARIES).filter((each) => each.startsWith('saxon'))) {
    const found = findSaxon(jarsIn(name), java);
    await Promise.all([build(hostPart(found)), build(watcherPart(found, [agent, found.jar]))]);
  }
}

/** One start of Maven copies them all, from the repositories that it is set up with. */
function fetchLibraries(folder: string): void {
  const tags = (values: Record<string, string | undefined>): string =>
    Object.entries(values)
      .map(([name, value]) => (value ? `<${name}>${value}</${name}>` : ''))
      .join('');
  const items = Object.entries(LIBRARIES).flatMap(([outputDirectory, artifacts]) =>
    artifacts.map((artifact) => {
      const [groupId, artifactId, version, classifier] = artifact.split(':');
      return tags({ artifactItem: tags({ groupId, artifactId, version, classifier, outputDirectory }) });
    }),
  );
  const plugin = tags({
    artifactId: 'maven-dependency-plugin',
    configuration: tags({ artifactItems: items.join('') }),
  });
  const build = tags({ plugins: tags({ plugin }) });
  const project = tags({ modelVersion: '4.0.0', groupId: 'xslt-dap', artifactId: 'libraries', version: '1', build });
  fs.writeFileSync(path.join(folder, 'pom.xml'), tags({ project }));
  const options = ['--quiet', '--batch-mode', '--strict-checksums'];
  const { status } = spawn.sync('mvn', [...options, 'dependency:copy'], { cwd: folder, stdio: 'inherit' });
  if (status !== 0) throw new Error('Maven has failed to fetch Saxon-HE, Ant, SchXslt2 and XSpec');
}
