import { configurationProblem } from '../problem';
import { spelledAsOnDisk } from '../xml/paths';
import { group, isAbsent } from './attribute-group';
import { launchAttributes } from './attributes';
import type { LaunchConfig } from './config';
import { folder, isSameFile, outputFile } from './path-types';
import { isEmptyTable, isRecord } from './value-types';

export interface CheckedLaunch {
  config: LaunchConfig;
  /** To show before the run; empty at log level `none`. */
  warnings: string[];
}

/**
 * Checks launch attributes as an editor or the command line gives them. Throws a `Problem` that names what is wrong.
 * `earlier` are the warnings from converting another tool's set-up.
 */
export function readLaunch(
  attributes: unknown,
  defaultCwd: string = process.cwd(),
  earlier: string[] = [],
): CheckedLaunch {
  if (!isRecord(attributes)) throw configurationProblem('The launch needs attributes, such as "stylesheet".');
  const warnings = [...earlier];
  const warn = (message: string): void => void warnings.push(message);
  const cwd = isAbsent(attributes.cwd)
    ? spelledAsOnDisk(defaultCwd)
    : folder.read(attributes.cwd, { name: 'cwd', cwd: defaultCwd, warn });

  // Under DITA-OT, `xml` can name a file that the build is still to make, and in a replay, one that is only recorded.
  const xml =
    isAbsent(attributes.ditaOt) && isAbsent(attributes.replay)
      ? launchAttributes.xml
      : { ...launchAttributes.xml, type: outputFile };
  const config: LaunchConfig = group<Omit<LaunchConfig, 'isOwnRecording'>>({ ...launchAttributes, xml }).read(
    { ...attributes, cwd },
    { name: '', cwd, warn },
  );
  if (attributes.noDebug === true) config.debug = false;
  if (config.replay) checkBeside('replay', attributes, warn);
  else if (config.command) checkBeside('command', attributes, warn);
  else if (!config.stylesheet && !config.ditaOt) {
    const advice = '"stylesheet" is missing. Set it to the main .xsl file, or set "ditaOt" or "command".';
    throw configurationProblem([advice, ...warnings].join(' '));
  }
  if (!config.command && !config.replay) checkDialect(config);
  refuseOverwriting(config);
  return { config, warnings: config.logLevel === 'none' ? [] : warnings };
}

const STARTING = [
  'stylesheet',
  'params',
  'initialTemplate',
  'initialMode',
  'packages',
  'initializers',
  'saxonConfig',
  'extensionObjects',
  'xinclude',
  'phase',
  'schematronCompiler',
  'scenario',
];

/** A build or a recording decides for itself what runs. */
const BESIDE = {
  command: {
    decider: 'the build',
    clashing: ['ditaOt', 'output', 'profile', 'coverage'],
    unused: [...STARTING, 'classpath', 'reload'],
  },
  replay: {
    decider: 'the recording',
    clashing: ['ditaOt', 'command', 'record'],
    unused: [...STARTING, 'dialect', 'catalogs'],
  },
};

function checkBeside(
  own: keyof typeof BESIDE,
  attributes: Record<string, unknown>,
  warn: (message: string) => void,
): void {
  const { decider, clashing, unused } = BESIDE[own];
  const isGiven = (name: string): boolean =>
    !isAbsent(attributes[name]) && !isEmptyTable(attributes[name]) && attributes[name] !== false;
  const clash = clashing.find(isGiven);
  if (clash) throw configurationProblem(`"${clash}" does not go with "${own}". Remove one of them.`);
  for (const name of unused.filter(isGiven)) warn(`"${name}" has no effect beside "${own}": ${decider} decides that.`);
}

function checkDialect(config: LaunchConfig): void {
  if (isEmptyTable(config.extensionObjects)) config.extensionObjects = undefined;
  const { dialect, engine, extensionObjects } = config;
  const needer = engine === 'compiled' ? '"engine": "compiled"' : extensionObjects && '"extensionObjects"';
  if (needer && dialect !== 'auto' && dialect !== 'dotnet') {
    throw configurationProblem(`${needer} is for the dialect dotnet, not ${dialect}. Remove one of them.`);
  }
}

function refuseOverwriting(config: LaunchConfig): void {
  const { extensionObjects: objects = {} } = config;
  const inputsIn = (name: string, files: string[]): [string, string][] => files.map((file) => [name, file]);
  const taken: [name: string, file: string | undefined][] = [
    ['stylesheet', config.stylesheet],
    ['xml', config.xml],
    ['replay', config.replay],
    ['saxonConfig', config.saxonConfig],
    ...inputsIn(
      'extensionObjects',
      typeof objects === 'string' ? [objects] : Object.values(objects).map((each) => each.assembly),
    ),
    ...inputsIn('params', documentParams(config.params)),
    ['ditaOt.input', config.ditaOt?.input],
    ['ditaOt.project', config.ditaOt?.project],
    ['ditaOt.filter', config.ditaOt?.filter],
    ...inputsIn('catalogs', config.catalogs),
    ...inputsIn('packages', config.packages),
    ...inputsIn('schematronCompiler', config.schematronCompiler ?? []),
  ];
  for (const name of ['output', 'profile', 'coverage', 'record'] as const) {
    const written = config[name];
    if (!written) continue;
    const clash = taken.find(([, file]) => file && isSameFile(file, written));
    if (clash) throw configurationProblem(`"${name}" would overwrite "${clash[0]}", ${written}. Name another file.`);
    taken.push([name, written]);
  }
}

/** The files of the parameters that are documents. */
export function documentParams(params: LaunchConfig['params']): string[] {
  return Object.values(params).flatMap((value) => (typeof value === 'object' && 'file' in value ? value.file : []));
}
