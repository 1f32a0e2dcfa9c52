import fs from 'node:fs';
import path from 'node:path';
import { findOnPath, isFile, textOf } from '../../files';
import { Problem } from '../../problem';
import { EXE, javaIn, javaPlaces, whyNoJava } from './java-places';

export interface Java {
  java: string;
  /** Absent where Java is only a runtime. */
  javac: string | undefined;
  version: string;
  /** The feature release, such as 11 or 17. Version 1.8 is 8. */
  feature: number;
}

const OLDEST = 11;

export const INSTALL_JDK = `Install a JDK, version ${OLDEST} or later, and put it on the path or in JAVA_HOME`;

/** This machine has no Java that can run our code, whatever the launch says. */
export class JavaUnusable extends Problem {
  constructor(message: string) {
    super(message, { blame: 'configuration' });
  }
}

/** The first Java in `javaPlaces` that runs and is new enough. Throws `JavaUnusable`. */
export async function findJava(): Promise<Java> {
  const faults: string[] = [];
  for (const place of javaPlaces().filter(isFile)) {
    const found = await describe(place);
    if (typeof found === 'string') faults.push(`${place} does not run: ${found}`);
    else if (found.feature >= OLDEST) return found;
    else faults.push(`${place} is version ${found.version}, which is too old`);
  }
  const advice = `Install Java ${OLDEST} or later, and put it on the path or in JAVA_HOME`;
  throw new JavaUnusable(`The engine saxon-java needs Java, but ${faults[0] ?? whyNoJava()}. ${advice}.`);
}

/** Gives what the program has said if it is no working Java. */
async function describe(named: string): Promise<Java | string> {
  // Reading the `release` file saves starting Java. A shim that forwards to another Java has no such file.
  const around = path.dirname(path.dirname(fs.realpathSync(named)));
  const released = /^JAVA_VERSION="(.+)"/m.exec(textOf(path.join(around, 'release')))?.[1];
  const said = released ? '' : await askSettings(named);
  const setting = (name: string): string | undefined => new RegExp(`^ *java\\.${name} = (.+)`, 'm').exec(said)?.[1];
  const version = released ?? setting('version');
  if (!version) return said.trim();
  const home = setting('home') ?? around;
  const javac = [path.join(home, 'bin'), path.dirname(named)].map((bin) => path.join(bin, `javac${EXE}`)).find(isFile);
  return {
    // A batch file would need a shell, which reads our arguments again and limits their length.
    java: /\.(cmd|bat)$/i.test(named) ? javaIn(home) : named,
    javac: javac ?? findOnPath('javac'),
    version,
    feature: Number.parseInt(version.replace(/^1\./, ''), 10),
  };
}

function askSettings(java: string): Promise<string> {
  const spawn: typeof import('cross-spawn') = require('cross-spawn');
  return new Promise((resolve) => {
    let said = '';
    const child = spawn(java, ['-XshowSettings:properties', '-version'], { windowsHide: true, timeout: 30_000 });
    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding('utf8').on('data', (text: string) => {
        said += text;
      });
    }
    child.on('error', ({ message }) => resolve(message)).on('close', () => resolve(said));
  });
}
