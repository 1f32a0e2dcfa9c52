import fs from 'node:fs';
import path from 'node:path';
import { javaCanRead, readableByJava } from '../../../cache/temporary-folder';
import { isFile } from '../../../files';
import { withDrivesAsOnDisk } from '../../../xml/paths';
import type { ProcessCommand } from '../../process';
import { jarsIn } from '../toolkit';
import type { JavaTools } from './java-tools';
import { antLiteral, type BuildRequest } from './request';

/** Debian's toolkit does not ship these jars, and takes them from the system. */
const SYSTEM_JARS = ['xml-resolver', 'xercesImpl', 'commons-codec', 'Saxon-HE', 'icu4j'].map(
  (name) => `/usr/share/java/${name}.jar`,
);

/** A JVM ends after this many builds, so that whatever each leaves behind does not add up. */
const MOST_BUILDS = 50;

/** Where a build works, and with what. */
export interface BuildSite {
  tools: JavaTools;
  recorder: string | undefined;
  folder: string;
}

/** Writes the properties by which recorder/BuildRecorder.java keeps a build inside a folder, and gives that folder. */
export function pinTo(folder: string): string {
  writeProperties(path.join(folder, 'pinned.properties'), pinnedProperties(folder));
  return folder;
}

function pinnedProperties(folder: string): Record<string, string> {
  return {
    'dita.temp.dir': antLiteral(tempFolderIn(folder)),
    // The output folder is nested deeply, because files from above the map's folder are copied to above it.
    'output.dir': antLiteral(path.join(folder, 'out', ...'1234567')),
    'args.logdir': antLiteral(path.join(folder, 'out')),
    'clean.temp': 'no',
    'store-type': 'file',
  };
}

export function tempFolderIn(folder: string): string {
  return path.join(folder, 'temp');
}

/**
 * The command for the toolkit's own build, set to write only in `folder`. The user's settings reach it in properties
 * files, so that no shell interprets them.
 */
export function buildCommand(
  request: BuildRequest,
  { tools, recorder, folder }: BuildSite,
  staysAlive: boolean,
): ProcessCommand {
  const { toolkit, cwd } = request;
  const propertyFile = writeProperties(path.join(folder, 'build.properties'), {
    ...request.properties,
    ...(request.transtype && { 'args.input': antLiteral(request.input), transtype: request.transtype }),
    ...pinnedProperties(folder),
  });
  const properties = readableByJava(propertyFile);
  const recorderJar = recorder && readableByJava(recorder);
  const env = {
    ...toolkitEnvironment(request, tools),
    XSLT_DAP_FOLDER: pinTo(folder),
    XSLT_DAP_BUILDS: String(staysAlive ? MOST_BUILDS : 1),
    XSLT_DAP_ONLY_WATCH: request.keptTemp && 'true',
  };
  const logger = recorder ? ['-logger', 'xsltdap.BuildRecorder'] : [];

  if (toolkit.command) {
    const CLASSPATH = classpath([recorderJar && forEval(recorderJar)]);
    return {
      file: tools.launcher,
      args: [
        ...projectArguments(request),
        '-propertyfile',
        forEval(properties),
        ...logger,
        ...(staysAlive ? [`--repeat=${MOST_BUILDS}`] : []),
      ],
      cwd,
      env: { ...env, CLASSPATH },
    };
  }
  const targets = recorder ? [] : ['build-init', 'preprocess'];
  return {
    file: tools.launcher,
    args: ['-f', path.join(toolkit.home, 'build.xml'), '-propertyfile', properties, ...logger, ...targets],
    cwd,
    env: { ...env, CLASSPATH: classpath([recorderJar, ...oldToolkitClasspath(toolkit.home)]) },
  };
}

/** The command that prints a line for each deliverable of the project that has an id. */
export function listDeliverablesCommand(request: BuildRequest, tools: JavaTools): ProcessCommand {
  const args = ['deliverables', ...projectArguments(request)];
  return { file: tools.launcher, args, cwd: request.cwd, env: toolkitEnvironment(request, tools) };
}

function toolkitEnvironment({ toolkit }: BuildRequest, { javaHome }: JavaTools): NodeJS.ProcessEnv {
  return { ...process.env, JAVA_HOME: javaHome, DITA_HOME: toolkit.home, NO_COLOR: '1' };
}

/** Each option is one word with its value, because `dita` takes a word such as `install` for a command wherever it is. */
function projectArguments({ input, project, cwd }: BuildRequest): string[] {
  if (!project) return [];
  const deliverable = project.deliverable === undefined ? [] : [`--deliverable=${project.deliverable}`];
  return [`--project=${javaCanRead(input) ? input : path.relative(cwd, input)}`, ...deliverable].map(forEval);
}

function oldToolkitClasspath(home: string): string[] {
  const lib = path.join(home, 'lib');
  const jars = [...jarsIn(lib), ...jarsIn(path.join(lib, 'saxon'))];
  const shipsSaxon = jars.some((jar) => /^saxon/i.test(path.basename(jar)));
  return [lib, ...jars, ...(shipsSaxon ? [] : SYSTEM_JARS.filter(isFile))];
}

function classpath(entries: (string | undefined)[]): string {
  return [...entries, process.env.CLASSPATH].filter(Boolean).join(path.delimiter);
}

/**
 * Escapes a word for bin/dita, which double-quotes its arguments and CLASSPATH and has the shell evaluate them again.
 */
function forEval(word: string): string {
  return process.platform === 'win32' ? word : word.replace(/["$`\\]/g, '\\$&');
}

function writeProperties(file: string, properties: Record<string, string>): string {
  const escaped = (text: string): string =>
    text.replace(/[^\w./-]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const lines = Object.entries(properties).map(
    ([name, value]) => `${escaped(name)}=${escaped(withDrivesAsOnDisk(value))}\n`,
  );
  fs.writeFileSync(file, lines.join(''));
  return file;
}
