import type { JavaPart } from './build-jar';

/** The major versions of Saxon-HE that the host is written for. A newer one is tried, with a warning. */
export const OLDEST_SAXON = 10;
export const NEWEST_SAXON = 13;

export const SUPPORTED_SAXONS = `Saxon-HE ${OLDEST_SAXON} to ${NEWEST_SAXON}`;
export const INSTALL_SAXON = `Install a version of ${SUPPORTED_SAXONS}, and name its jar in "classpath"`;

/** What a major version of Saxon asks for. */
export interface Requirements {
  /** The oldest feature release of Java that runs it. */
  java: number;
  /** The oldest major version of the XML Resolver that it starts with. Absent if it needs none. */
  resolver?: number;
  /** The folders in `host` with the classes that differ between versions. */
  hostFolders: string[];
}

export function requirementsOf(major: number): Requirements {
  if (major >= 13) return { java: 17, resolver: 6, hostFolders: ['saxon11', 'since13'] };
  if (major >= 11) return { java: 8, resolver: 0, hostFolders: ['saxon11', 'before13'] };
  return { java: 8, hostFolders: ['saxon10', 'before13'] };
}

/** Which carried build of a part fits a Saxon. From 10.3 on, the releases of a major version all compile to the same bytes. */
export function carriedFor(
  part: string,
  { version, major }: { version: string; major: number },
): Pick<JavaPart, 'carriedAs' | 'isUntried'> {
  if (/^10\.[0-2](\.|$)/.test(version)) return {};
  return { carriedAs: `${part}-${Math.min(major, NEWEST_SAXON)}.jar`, isUntried: major > NEWEST_SAXON };
}
