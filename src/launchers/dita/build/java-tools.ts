import path from 'node:path';
import { EXE, javaIn, javaPlaces, whyNoJava } from '../../../engine/java/java-places';
import { findOnPath, isFile, textOf } from '../../../files';
import { configurationProblem } from '../../../problem';
import { fileKey } from '../../../xml';
import type { Toolkit } from '../toolkit';

export interface JavaTools {
  /** The program that runs a build: `dita`, or Ant for a toolkit without that command. */
  launcher: string;
  antJar: string | undefined;
  java: string;
  /** The value of `JAVA_HOME` for the launcher, if it is to have one. */
  javaHome: string | undefined;
  /** The Java compiler; undefined where only a runtime is installed. */
  javac: string | undefined;
}

const windows = process.platform === 'win32';

export function findJavaTools(toolkit: Toolkit): JavaTools {
  const java = findJava(toolkit);
  const javac = path.join(path.dirname(fileKey(java)), `javac${EXE}`);
  const launcher = toolkit.command ?? findAnt(toolkit);
  const antHome = toolkit.command ? toolkit.home : path.dirname(path.dirname(fileKey(launcher)));
  return {
    launcher,
    java,
    javaHome: homeFor(java),
    antJar: ['lib', 'libexec/lib'].map((folder) => path.join(antHome, folder, 'ant.jar')).find(isFile),
    javac: isFile(javac) ? javac : findOnPath('javac'),
  };
}

/** Finds the `java` that the toolkit's own scripts would choose, or else any other. */
function findJava(toolkit: Toolkit): string {
  const { JAVACMD } = process.env;
  const java = (JAVACMD ? [JAVACMD] : javaPlaces(wrappersJavaHome(toolkit))).find(isFile);
  if (java) return java;
  const cause = JAVACMD ? `JAVACMD leads to ${JAVACMD}, which does not exist` : whyNoJava();
  throw configurationProblem(`DITA-OT ${toolkit.version} needs Java, but ${cause}.`);
}

/** Homebrew keeps the toolkit in `libexec`, behind a `dita` of its own that gives `JAVA_HOME` a default. */
function wrappersJavaHome({ home }: Toolkit): string | undefined {
  const wrapper = path.basename(home) === 'libexec' ? textOf(path.join(fileKey(home), '..', 'bin', 'dita')) : '';
  return /\bJAVA_HOME="(?:\$\{JAVA_HOME:-)?([^"}]+)/.exec(wrapper)?.[1];
}

/** The `JAVA_HOME` with which the toolkit's scripts come to this Java. Without one, they take that of the path. */
function homeFor(java: string): string | undefined {
  if (process.env.JAVACMD) return process.env.JAVA_HOME;
  const isNamed = process.env.JAVA_HOME && java === javaIn(process.env.JAVA_HOME);
  return isNamed ? process.env.JAVA_HOME : java === findOnPath('java') ? undefined : path.dirname(path.dirname(java));
}

function findAnt(toolkit: Toolkit): string {
  const homes = [path.join(toolkit.home, 'tools', 'ant'), process.env.ANT_HOME].filter((home) => home !== undefined);
  const ant =
    homes.map((home) => path.join(home, 'bin', windows ? 'ant.bat' : 'ant')).find(isFile) ?? findOnPath('ant');
  if (ant) return ant;
  throw configurationProblem(
    `DITA-OT ${toolkit.version} needs Apache Ant, but there is no ant on the path or in ANT_HOME.`,
  );
}
