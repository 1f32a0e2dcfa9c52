import fs from 'node:fs';
import path from 'node:path';
import { strFromU8 } from 'fflate';
import { readEntries } from '../../engine/java/jar';
import { entriesOf, findOnPath, isFile, textOf } from '../../files';
import { grantReading } from '../../permissions';
import { configurationProblem } from '../../problem';
import { fileKey } from '../../xml';
import { spelledAsOnDisk } from '../../xml/paths';

export interface Toolkit {
  home: string;
  version: string;
  /** The `dita` command, which toolkits have since 2.0. */
  command: string | undefined;
  catalog: string;
  /** The folder of each installed plug-in, by id. */
  plugins: Map<string, string>;
}

export const DEBIAN_HOME = '/usr/share/dita-ot';

/** Finds the toolkit from `ditaOt.home`, else from `DITA_HOME`, else from the `dita` on the path. */
export function findToolkit(configuredHome: string | undefined): Toolkit {
  const home = spelledAsOnDisk(path.resolve(findHome(configuredHome)));
  grantReading(home);
  const command = path.join(home, 'bin', process.platform === 'win32' ? 'dita.bat' : 'dita');
  const baseCatalog = path.join(home, 'plugins', 'org.dita.base', 'catalog-dita.xml');
  return {
    home,
    version: readVersion(home),
    command: isFile(command) ? command : undefined,
    catalog: isFile(baseCatalog) ? baseCatalog : path.join(home, 'catalog-dita.xml'),
    plugins: readPlugins(home),
  };
}

function findHome(configuredHome: string | undefined): string {
  const named = configuredHome ?? process.env.DITA_HOME;
  if (named) {
    if (isToolkit(named)) return named;
    const setting = configuredHome ? 'ditaOt.home' : 'DITA_HOME';
    const cause = fs.existsSync(named) ? 'which lacks build.xml or lib/dost.jar' : 'which does not exist';
    throw configurationProblem(`DITA-OT not found: ${setting} names ${named}, ${cause}.`);
  }
  const command = findOnPath('dita');
  const prefix = command && path.dirname(path.dirname(fileKey(command)));
  // Homebrew's `dita` is a wrapper, and the toolkit itself is in `libexec`.
  const home = prefix && [prefix, path.join(prefix, 'libexec')].find(isToolkit);
  if (home) return home;
  const hint = isToolkit(DEBIAN_HOME) ? ` There is one in ${DEBIAN_HOME}.` : '';
  throw configurationProblem(
    `DITA-OT not found: set ditaOt.home or DITA_HOME, or put its dita command on the path.${hint}`,
  );
}

export function isToolkit(folder: string): boolean {
  return isFile(path.join(folder, 'build.xml')) && isFile(path.join(folder, 'lib', 'dost.jar'));
}

function readVersion(home: string): string {
  const inJar = readEntries(path.join(home, 'lib', 'dost.jar'), 'application.properties', 'META-INF/MANIFEST.MF');
  const text = [
    ...Object.values(inJar).map((bytes) => strFromU8(bytes)),
    ...['config', 'lib'].map((folder) => textOf(path.join(home, folder, 'configuration.properties'))),
  ].join('\n');
  const version = /^otversion\s*=\s*(\S+)/m.exec(text) ?? /^Implementation-Version:\s*(\S+)/m.exec(text);
  return version?.[1] ?? 'of unknown version';
}

/** Reads the installed plug-ins from the main build file, where every version's installer writes their folders. */
function readPlugins(home: string): Map<string, string> {
  const build = textOf(path.join(home, 'build.xml')) + textOf(path.join(home, 'plugins', 'org.dita.base', 'build.xml'));
  const plugins = new Map<string, string>();
  for (const [property] of build.matchAll(/<property\s[^>]*>/g)) {
    const id = /name=["']dita\.plugin\.([^"']+)\.dir["']/.exec(property)?.[1];
    const location = /location=["'](?:\$\{dita\.dir\}(?:\$\{file\.separator\}|[\\/])?)?([^"']*)/.exec(property)?.[1];
    if (id && location !== undefined) plugins.set(id, path.resolve(home, location));
  }
  return plugins;
}

export function isAtLeast({ version }: Toolkit, earliest: string): boolean {
  return version.localeCompare(earliest, 'en', { numeric: true }) >= 0;
}

export function usualTranstype(toolkit: Toolkit): string {
  return toolkit.plugins.has('org.dita.html5') ? 'html5' : 'xhtml';
}

export function jarsIn(folder: string): string[] {
  return entriesOf(folder).filter((file) => file.endsWith('.jar'));
}

/** The classpath of the toolkit's own transformations, if its Saxon is Saxon-HE 10 or later, which the Java engine drives. */
export function saxonClasspath({ home }: Toolkit): string[] {
  const jars = jarsIn(path.join(home, 'lib'));
  if (!jars.some((jar) => /^saxon-he-[1-9]\d\./i.test(path.basename(jar)))) return [];
  const pluginJars = [...textOf(path.join(home, 'config', 'env.sh')).matchAll(/^CLASSPATH="\$CLASSPATH:(.+)"/gm)]
    .map(([, jar = '']) => path.resolve(home, jar.replace('$DITA_HOME/', '')))
    .filter(isFile);
  return [...pluginJars, ...jars];
}
