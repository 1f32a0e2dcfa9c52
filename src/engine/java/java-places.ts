import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { findOnPath } from '../../files';

export const EXE = process.platform === 'win32' ? '.exe' : '';

/** Names further Java homes, separated as in `PATH`. The extension sets it from VS Code's Java settings. */
export const JAVA_HOMES_VARIABLE = 'XSLT_DAP_JAVA_HOMES';

export const javaIn = (home: string): string => path.join(home, 'bin', `java${EXE}`);

/** Where Homebrew would have installed a formula. */
export function homebrewFolders(formula: string): string[] {
  const { HOMEBREW_PREFIX } = process.env;
  const prefixes = HOMEBREW_PREFIX ? [HOMEBREW_PREFIX] : ['/opt/homebrew', '/usr/local', '/home/linuxbrew/.linuxbrew'];
  return prefixes.map((prefix) => path.join(prefix, 'opt', formula));
}

/** Where a `java` may be, the best first. `preferredHome` counts for less than `JAVA_HOME` only. */
export function javaPlaces(preferredHome?: string): string[] {
  const { JAVA_HOME, [JAVA_HOMES_VARIABLE]: further = '' } = process.env;
  const inHomes = (homes: (string | undefined)[]): string[] => homes.flatMap((home) => (home ? javaIn(home) : []));
  return [
    ...inHomes([JAVA_HOME, preferredHome]),
    javaOnPath() ?? [],
    // Homebrew keeps its Java off the path.
    ...inHomes([
      ...further.split(path.delimiter),
      ...['', '@21', '@17'].flatMap((at) => homebrewFolders(`openjdk${at}`)),
    ]),
  ].flat();
}

/** macOS always has /usr/bin/java. It only forwards to the Java that `java_home` names, if there is one. */
function javaOnPath(): string | undefined {
  const java = findOnPath('java');
  if (process.platform !== 'darwin' || java !== '/usr/bin/java') return java;
  const { status, stdout } = spawnSync('/usr/libexec/java_home', ['--failfast'], { encoding: 'utf8' });
  return status === 0 ? javaIn(stdout.trim()) : undefined;
}

/** Why none of `javaPlaces` has a Java, worded to follow "but". */
export function whyNoJava(): string {
  const { JAVA_HOME } = process.env;
  return JAVA_HOME
    ? `JAVA_HOME leads to ${javaIn(JAVA_HOME)}, which does not exist, and there is no java on the path`
    : 'there is no java on the path and JAVA_HOME is not set';
}
