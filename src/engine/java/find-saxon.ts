import os from 'node:os';
import path from 'node:path';
import { entriesOf, isFile, statOf } from '../../files';
import { configurationProblem } from '../../problem';
import { carriedPath } from './build-jar';
import type { Java } from './find-java';
import { manifestAttribute, readEntries } from './jar';
import { homebrewFolders } from './java-places';
import { INSTALL_SAXON, NEWEST_SAXON, OLDEST_SAXON, requirementsOf } from './saxon-versions';

export interface Saxon {
  jar: string;
  edition: 'HE' | 'PE' | 'EE';
  version: string;
  major: number;
  /** The jars of the XML Resolver, without which Saxon 11 and later do not start. */
  needs: string[];
  /** The rest of the classpath. */
  others: string[];
}

const MANIFEST = 'META-INF/MANIFEST.MF';
const VERSION_CLASS = 'net/sf/saxon/Version.class';
const EDITION_CLASSES = {
  EE: 'com/saxonica/config/EnterpriseConfiguration.class',
  PE: 'com/saxonica/config/ProfessionalConfiguration.class',
};
const RESOLVER_CLASS = 'org/xmlresolver/Resolver.class';

const named = (pattern: RegExp) => (file: string) => pattern.test(path.basename(file));
const looksLikeSaxon = named(/^saxon.*\.jar$/i);
const isResolver = named(/^xmlresolver.*\.jar$/i);
/** A jar without a version in its name is taken to be new enough. */
const majorInName = (jar: string): number => Number(/-(\d+)/.exec(path.basename(jar))?.[1] ?? Infinity);
const newestFirst = (a: string, b: string): number => b.localeCompare(a, 'en', { numeric: true });

/**
 * The first Saxon on the classpath; or else the newest that is installed and works with this Java; or else the one that a
 * release carries. Throws a `Problem`.
 */
export function findSaxon(entries: string[], java: Java): Saxon {
  const classpath = entries.flatMap(expand);
  const firstIn = (jars: string[]): Saxon | undefined => {
    for (const jar of jars) {
      const saxon = describe(jar, classpath);
      if (saxon) return saxon;
    }
    return undefined;
  };
  const given = firstIn(classpath.filter(looksLikeSaxon)) ?? firstIn(classpath.filter((jar) => !looksLikeSaxon(jar)));
  const found = given ? [given] : installedJars().flatMap((jar) => describe(jar, classpath) ?? []);
  found.sort((a, b) => newestFirst(a.version, b.version));
  const usable = found.filter((each) => !obstacleTo(each, java));
  const own = usable.find(({ major }) => major <= NEWEST_SAXON) ?? usable[0];
  const saxon = own ?? (given ? undefined : firstIn(entriesOf(carriedPath('saxon')).filter(looksLikeSaxon)));
  if (saxon) return saxon;
  throw configurationProblem(
    (found[0] && obstacleTo(found[0], java)) ?? missing('there is none in "classpath" or in the usual places'),
  );
}

function missing(cause: string): string {
  return `The engine saxon-java needs Saxon, but ${cause}. ${INSTALL_SAXON}.`;
}

/** Why this Saxon cannot be used, with the remedy. */
function obstacleTo({ jar, version, major, needs }: Saxon, java: Java): string | undefined {
  if (major < OLDEST_SAXON) return missing(`${jar} is version ${version}, which is too old`);
  const required = requirementsOf(major);
  if (java.feature < required.java) {
    const cause = `needs Java ${required.java} or later, but ${java.java} is version ${java.version}`;
    return `Saxon ${version} (${jar}) ${cause}. Put a newer Java on the path or in JAVA_HOME, or use an older Saxon.`;
  }
  if (required.resolver === undefined || needs.length > 0) return undefined;
  const library = `the XML Resolver library${required.resolver > 0 ? `, version ${required.resolver} or later` : ''}`;
  const advice = 'Add the xmlresolver jar from the lib folder of its download to "classpath"';
  return `Saxon ${version} (${jar}) needs ${library}. ${advice}.`;
}

/** The version of the Saxon in a jar, if it holds one. */
export function saxonVersionIn(jar: string): string | undefined {
  return describe(jar, [])?.version;
}

/** `folder/*` stands for the jars in a folder, as it does for Java. */
function expand(entry: string): string[] {
  const isWildcard = path.basename(entry) === '*';
  if (!statOf(isWildcard ? path.dirname(entry) : entry))
    throw configurationProblem(`${entry} in "classpath" does not exist`);
  return isWildcard ? entriesOf(path.dirname(entry)).filter(named(/\.jar$/i)) : [entry];
}

function describe(jar: string, classpath: string[]): Saxon | undefined {
  const entries = readEntries(jar, MANIFEST, VERSION_CLASS, RESOLVER_CLASS, ...Object.values(EDITION_CLASSES));
  const { [MANIFEST]: manifest, [VERSION_CLASS]: versionClass } = entries;
  if (!versionClass) return undefined;
  // The class holds the product's version as a string constant.
  const version =
    /\p{Cc}{3}(\d{1,2}(?:\.\d+){1,3})/u.exec(Buffer.from(versionClass).toString('latin1'))?.[1] ??
    /\d+(\.\d+)+/.exec(path.basename(jar))?.[0] ??
    '0';
  const major = Number.parseInt(version, 10);
  const folder = path.dirname(jar);
  const listed = (manifestAttribute(manifest, 'Class-Path') ?? '').split(' ').map((name) => path.resolve(folder, name));
  const places = [classpath, listed.filter(isFile), entriesOf(folder), entriesOf(path.join(folder, 'lib'))];
  const { resolver } = requirementsOf(major);
  const fits = (file: string): boolean => resolver !== undefined && isResolver(file) && majorInName(file) >= resolver;
  const resolvers = places.map((jars) => jars.filter(fits)).find((jars) => jars.length > 0);
  // An application can be packed into one jar with all its libraries.
  const needs = entries[RESOLVER_CLASS]
    ? [jar]
    : (resolvers ?? mavenJars('org', 'xmlresolver', 'xmlresolver').filter(fits).slice(0, 1).flatMap(withItsData));
  const others = [...new Set([...classpath, ...listed.filter(isFile)])];
  const edition = entries[EDITION_CLASSES.EE] ? 'EE' : entries[EDITION_CLASSES.PE] ? 'PE' : 'HE';
  return {
    jar,
    edition,
    version,
    major,
    needs,
    others: others.filter((other) => other !== jar && !needs.includes(other)),
  };
}

/** The XML Resolver keeps the W3C's DTDs in a second jar. */
function withItsData(resolver: string): string[] {
  return [resolver, resolver.replace(/\.jar$/, '-data.jar')].filter(isFile);
}

function installedJars(): string[] {
  const { SAXON_HOME, CLASSPATH = '' } = process.env;
  const homebrew = homebrewFolders('saxon').map((folder) => path.join(folder, 'libexec'));
  const folders = ['/usr/share/java', '/usr/share/java/saxon', '/usr/local/share/java', '/opt/saxon', ...homebrew];
  const own = [...(SAXON_HOME ? entriesOf(SAXON_HOME) : []), ...CLASSPATH.split(path.delimiter)].filter(looksLikeSaxon);
  if (own.length > 0) return own;
  // Any project can put a Saxon into Maven's repository, so that must not take the place of the one that we carry.
  const fromMaven = statOf(carriedPath('saxon')) ? [] : mavenJars('net', 'sf', 'saxon', 'Saxon-HE');
  return [...folders.flatMap(entriesOf), ...fromMaven].filter(looksLikeSaxon);
}

/** The jars of an artifact in the user's local Maven repository, newest first. */
function mavenJars(...artifact: string[]): string[] {
  return entriesOf(path.join(os.homedir(), '.m2', 'repository', ...artifact))
    .sort(newestFirst)
    .map((folder) => path.join(folder, `${artifact.at(-1)}-${path.basename(folder)}.jar`))
    .filter(isFile);
}
