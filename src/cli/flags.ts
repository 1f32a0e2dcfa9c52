import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { nearMiss } from '../launch/attribute-group';
import { type CheckedLaunch, readLaunch } from '../launch/read-launch';
import type { Setup } from '../launch/setups/setup';
import { isRecord } from '../launch/value-types';
import { configurationProblem, messageOf } from '../problem';
import { type BreakRequest, readBreak } from './breakpoint-list';

export const flagDefinitions = {
  break: { type: 'string', multiple: true },
  eval: { type: 'string', multiple: true },
  param: { type: 'string', multiple: true },
  catalog: { type: 'string', multiple: true },
  classpath: { type: 'string', multiple: true },
  package: { type: 'string', multiple: true },
  env: { type: 'string', multiple: true },
  catch: { type: 'string', multiple: true },
  'schematron-compiler': { type: 'string', multiple: true },
  phase: { type: 'string' },
  scenario: { type: 'string' },
  'show-generated': { type: 'boolean' },
  output: { type: 'string' },
  engine: { type: 'string' },
  dialect: { type: 'string' },
  'extension-objects': { type: 'string' },
  xinclude: { type: 'boolean' },
  initializer: { type: 'string', multiple: true },
  'saxon-config': { type: 'string' },
  compile: { type: 'string' },
  'initial-template': { type: 'string' },
  'initial-mode': { type: 'string' },
  'log-level': { type: 'string' },
  'step-into-xpath': { type: 'boolean' },
  reload: { type: 'boolean' },
  'source-stops': { type: 'string' },
  'no-debug': { type: 'boolean' },
  profile: { type: 'string' },
  coverage: { type: 'string' },
  record: { type: 'string' },
  replay: { type: 'string' },
  config: { type: 'string' },
  name: { type: 'string' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const STANDARD_INPUT = '-';

export type CommandLine = ReturnType<typeof parseArgs<{ options: typeof flagDefinitions; allowPositionals: true }>>;
type Flags = CommandLine['values'];

export interface RunRequest extends CheckedLaunch {
  /** Whether the source is standard input. */
  readsInput: boolean;
  breakpoints: BreakRequest[];
  expressions: string[];
  printsJson: boolean;
}

/**
 * Splits off the build that follows `--`. Released versions read what follows as the stylesheet and its source, so
 * that still holds where it starts with an XML file.
 */
export function splitCommand(args: string[]): { own: string[]; command?: string[] } {
  const at = args.indexOf('--');
  const [program = ''] = args.slice(at + 1);
  const isFile = /\.(xslt?|xml)$/i.test(program) || (program !== '' && startsLikeXml(program));
  return at < 0 || isFile || program === '' || at === 0
    ? { own: args }
    : { own: args.slice(0, at), command: args.slice(at + 1) };
}

/** Java's own `-cp` takes a list. A file whose name has the separator in it stays one entry. */
function classpathEntries(value: string): string[] {
  return fs.existsSync(value) ? [value] : value.split(path.delimiter).filter(Boolean);
}

function startsLikeXml(file: string): boolean {
  try {
    const descriptor = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    const start = Buffer.alloc(256);
    fs.readSync(descriptor, start);
    fs.closeSync(descriptor);
    return /^[\s\0\xef\xbb\xbf\xfe\xff]*</.test(start.toString('latin1'));
  } catch {
    return false;
  }
}

export function parseCommandLine(args: string[]): CommandLine {
  try {
    return parseArgs({ args, options: flagDefinitions, allowPositionals: true });
  } catch (error) {
    const unknown = /^Unknown option '(.+?)'/.exec(messageOf(error))?.[1];
    if (!unknown) throw configurationProblem(messageOf(error));
    const meant = nearMiss(unknown.replace(/^-+/, ''), Object.keys(flagDefinitions));
    throw configurationProblem(
      `Unknown flag ${unknown}. ${meant ? `Did you mean --${meant}?` : 'See xslt-dap --help.'}`,
    );
  }
}

/** `command` is what follows `--`. Beside it or a recording, the only file is the source to stop for. */
export function readRunRequest(flags: Flags, files: string[], command?: string[]): RunRequest {
  const setup = chosenSetup(flags);
  // For a set-up that works on the open file, a single file stands for that.
  const isCurrent = setup?.usesCurrentFile && !command && files.length === 1 && files[0] !== STANDARD_INPUT;
  const [stylesheet, xml, surplus] = isCurrent ? [] : command || flags.replay ? [undefined, ...files] : files;
  if (surplus !== undefined)
    throw configurationProblem(
      `"${surplus}" is one file too many: run takes ${command ? '[XML] -- PROGRAM' : flags.replay ? '--replay FILE [XML]' : 'STYLESHEET [XML]'}.`,
    );
  if (!stylesheet && !command && !flags.replay && !flags.config)
    throw configurationProblem('Name a stylesheet: xslt-dap run STYLESHEET [XML].');
  const { attributes: base = {}, warnings = [] } = setup?.convert({ currentFile: absolute(files.at(-1)) }) ?? {};
  const readsInput = xml === STANDARD_INPUT;
  const overrides = {
    command,
    env: flags.env && { ...(isRecord(base.env) && base.env), ...Object.fromEntries(flags.env.map(readVariable)) },
    stylesheet: absolute(stylesheet),
    xml: readsInput ? null : absolute(xml),
    output: absolute(flags.output),
    profile: absolute(flags.profile),
    coverage: absolute(flags.coverage),
    record: absolute(flags.record),
    replay: absolute(flags.replay),
    engine: flags.engine,
    dialect: flags.dialect,
    extensionObjects: absolute(flags['extension-objects']),
    xinclude: flags.xinclude,
    initializers: flags.initializer?.concat((base.initializers as string[]) ?? []),
    saxonConfig: absolute(flags['saxon-config']),
    compile: flags.compile,
    logLevel: flags['log-level'],
    initialTemplate: flags['initial-template'],
    initialMode: flags['initial-mode'],
    stepIntoXPath: flags['step-into-xpath'],
    reload: flags.reload,
    sourceStops: flags['source-stops'],
    catch: flags.catch?.concat((base.catch as string[]) ?? []),
    phase: flags.phase,
    schematronCompiler: flags['schematron-compiler']?.map(absolute),
    scenario: flags.scenario,
    showGenerated: flags['show-generated'],
    noDebug: flags['no-debug'],
    params: flags.param && {
      ...(isRecord(base.params) && base.params),
      ...Object.fromEntries(flags.param.map(readParam)),
    },
    catalogs: flags.catalog?.map(absolute).concat((base.catalogs as string[]) ?? []),
    classpath: flags.classpath
      ?.flatMap(classpathEntries)
      .map(absolute)
      .concat((base.classpath as string[]) ?? []),
    packages: flags.package?.map(absolute).concat((base.packages as string[]) ?? []),
  };
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  const launch = readLaunch({ ...base, ...Object.fromEntries(given) }, process.cwd(), warnings);
  if (readsInput && (launch.config.command || launch.config.ditaOt)) {
    throw configurationProblem('A build reads its own sources, so the source cannot be standard input. Name a file.');
  }
  // It gets a place in the shell's folder, from which relative references then start.
  if (readsInput) launch.config.xml = path.resolve(STANDARD_INPUT);
  return {
    ...launch,
    readsInput,
    breakpoints: (flags.break ?? []).map((flag) =>
      readBreak(flag, '--break', { ...launch.config, cwd: process.cwd() }),
    ),
    expressions: flags.eval ?? [],
    printsJson: flags.json === true,
  };
}

function chosenSetup(flags: Flags): Setup | undefined {
  if (flags.config) {
    const { chooseSetup } = require('../launch/launch-file') as typeof import('../launch/launch-file');
    return chooseSetup(path.resolve(flags.config), flags.name);
  }
  if (flags.name !== undefined) throw configurationProblem('--name needs --config FILE.');
  return undefined;
}

/** A path on the command line starts from the shell's folder, whatever `cwd` a configuration sets. */
function absolute(file: string | undefined): string | undefined {
  return !file || /^[a-z][a-z\d+.-]+:\//i.test(file) ? file : path.resolve(file);
}

/** As on Saxon's command line, `+NAME=FILE` is a document. */
function readParam(flag: string): [string, unknown] {
  const [, isFile, name, value] = /^(\+?)((?:Q\{[^}]*\})?[^=]+)=(.*)$/s.exec(flag) ?? [];
  if (name === undefined || value === undefined) throw configurationProblem(`--param takes NAME=VALUE, not "${flag}".`);
  return [name, isFile ? { file: absolute(value) } : value];
}

function readVariable(flag: string): [string, string] {
  const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(flag) ?? [];
  if (name === undefined) throw configurationProblem(`--env takes NAME=VALUE, not "${flag}".`);
  return [name, value];
}
