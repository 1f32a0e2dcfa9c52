import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { packagePath } from '../../src/package-path';

const classpaths = new Map<string, string[]>();

/** The jars of Saxon-HE, which are installed on first use. `version` is a major version, `'12.0'` or `'12.3'`. */
export function saxonClasspath(version: number | string = process.env.XSLT_DAP_TEST_SAXON ?? 12): string[] {
  const name = String(version);
  const install = () => execFileSync(packagePath('.ci', 'install-saxon'), [name], { encoding: 'utf8' });
  const classpath = classpaths.get(name) ?? install().trim().split(path.delimiter);
  classpaths.set(name, classpath);
  return classpath;
}

/** The versions for a suite that runs on several: the one in `XSLT_DAP_TEST_SAXON`, or else 12, 11 and 10. */
export function saxonVersions(): string[] {
  const chosen = process.env.XSLT_DAP_TEST_SAXON;
  return chosen ? [chosen] : ['12', '11', '10'];
}

/** The launch attributes for a run on Java. */
export const onJava = () => ({ engine: 'saxon-java', classpath: saxonClasspath() });
