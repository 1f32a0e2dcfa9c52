import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { findOnPath, isFile, textOf } from '../../files';
import { Problem } from '../../problem';

export interface Java {
  java: string;
  /** Absent where Java is only a runtime. */
  javac: string | undefined;
  version: string;
  /** The feature release, such as 11 or 17. Version 1.8 is 8. */
  feature: number;
}

const OLDEST = 11;
const EXE = process.platform === 'win32' ? '.exe' : '';

export const INSTALL_JDK = `Install a JDK, version ${OLDEST} or later, and put it on the path or in JAVA_HOME`;

function missing(cause: string): Problem {
  return new Problem(`The engine saxon-java needs Java, but ${cause}. ${INSTALL_JDK}.`, { blame: 'configuration' });
}

/** Finds Java through `JAVA_HOME`, or else on the path. Throws a `Problem`. */
export async function findJava(): Promise<Java> {
  const { JAVA_HOME } = process.env;
  const named = JAVA_HOME ? path.join(JAVA_HOME, 'bin', `java${EXE}`) : findOnPath('java');
  if (!named) throw missing('there is no java on the path and JAVA_HOME is not set');
  if (!isFile(named)) throw missing(`JAVA_HOME leads to ${named}, which does not exist`);

  // Reading a JDK's `release` file saves starting Java. A shim that forwards to another Java has no such file.
  const bin = path.dirname(fs.realpathSync(named));
  const version =
    /^JAVA_VERSION="(.+)"/m.exec(textOf(path.join(bin, '..', 'release')))?.[1] ?? (await askVersion(named));
  const feature = Number.parseInt(version.replace(/^1\./, ''), 10);
  if (!(feature >= OLDEST)) throw missing(`${named} is version ${version}, which is too old`);
  const javac = [bin, path.dirname(named)].map((folder) => path.join(folder, `javac${EXE}`)).find(isFile);
  return { java: named, javac: javac ?? findOnPath('javac'), version, feature };
}

function askVersion(java: string): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(java, ['-version'], { windowsHide: true, timeout: 30_000 }, (error, stdout, stderr) => {
      const version = /version "(.+?)"/.exec(stderr + stdout)?.[1];
      if (version) resolve(version);
      else reject(missing(`${java} does not run: ${(stderr || error?.message || stdout).trim()}`));
    });
  });
}
