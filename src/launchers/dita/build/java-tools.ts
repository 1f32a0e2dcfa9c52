import path from 'node:path';
import { findOnPath, isFile } from '../../../files';
import { Problem } from '../../../problem';
import { fileKey } from '../../../xml';
import type { Toolkit } from '../toolkit';

export interface JavaTools {
  /** The program that runs a build: `dita`, or Ant for a toolkit without that command. */
  launcher: string;
  antJar: string | undefined;
  /** The Java compiler; undefined where only a runtime is installed. */
  javac: string | undefined;
}

const windows = process.platform === 'win32';
const EXE = windows ? '.exe' : '';

export function findJavaTools(toolkit: Toolkit): JavaTools {
  const javac = path.join(path.dirname(fileKey(findJava(toolkit))), `javac${EXE}`);
  const launcher = toolkit.command ?? findAnt(toolkit);
  const antHome = toolkit.command ? toolkit.home : path.dirname(path.dirname(fileKey(launcher)));
  return {
    launcher,
    antJar: ['lib', 'libexec/lib'].map((folder) => path.join(antHome, folder, 'ant.jar')).find(isFile),
    javac: isFile(javac) ? javac : findOnPath('javac'),
  };
}

/** Finds the `java` that the toolkit's own scripts would choose. */
function findJava(toolkit: Toolkit): string {
  const { JAVACMD, JAVA_HOME } = process.env;
  const java = JAVACMD || (JAVA_HOME ? path.join(JAVA_HOME, 'bin', `java${EXE}`) : findOnPath('java'));
  if (java && isFile(java)) return java;
  const cause = java
    ? `${JAVACMD ? 'JAVACMD' : 'JAVA_HOME'} leads to ${java}, which does not exist`
    : 'there is no java on the path and JAVA_HOME is not set';
  throw new Problem(`DITA-OT ${toolkit.version} needs Java, but ${cause}.`, { blame: 'configuration' });
}

function findAnt(toolkit: Toolkit): string {
  const homes = [path.join(toolkit.home, 'tools', 'ant'), process.env.ANT_HOME].filter((home) => home !== undefined);
  const ant =
    homes.map((home) => path.join(home, 'bin', windows ? 'ant.bat' : 'ant')).find(isFile) ?? findOnPath('ant');
  if (ant) return ant;
  throw new Problem(`DITA-OT ${toolkit.version} needs Apache Ant, but there is no ant on the path or in ANT_HOME.`, {
    blame: 'configuration',
  });
}
