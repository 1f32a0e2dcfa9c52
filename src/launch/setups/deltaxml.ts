// The tasks and settings of DeltaXML's extension for VS Code. A task stands for a call of Saxon's command line, or of xslt3.
import path from 'node:path';
import { isFile } from '../../files';
import { isRecord } from '../value-types';
import {
  type Converted,
  type LeaveOut,
  outputHere,
  type Setup,
  type SetupAttributes,
  type Surroundings,
  withoutEmpty,
} from './setup';
import { fillVariables, namesCurrentFile, settingFor, VARIABLE, workspaceOf } from './vscode-files';

/** The properties that say how VS Code runs and shows a task, or that have no bearing on the result. */
const WITHOUT_EFFECT =
  /^(type|label|group|detail|problemMatcher|presentation|runOptions|icon|hide|promptOnClose|nodeModulesFolder|useWorkspace|useJsonSource|messageEscaping|timing)$/;

/** The values at which an option does what the debugger does anyway. */
const AS_WE_DO: SetupAttributes = {
  dtd: 'off',
  enableAssertions: 'off',
  expandValues: 'on',
  allowSyntaxExtensions40: 'off',
  execute: true,
};

export function deltaXmlTasks(tasks: SetupAttributes[], file: string): Setup[] {
  return tasks
    .filter(({ type }) => type === 'xslt' || type === 'xslt-js')
    .map((task) => ({
      name: task.label as string | undefined,
      usesCurrentFile: namesCurrentFile(task),
      convert: (surroundings) => convert(task, file, surroundings),
    }));
}

/** The launch attributes that the extension's settings stand for. Their paths start from `workspace`. */
export function deltaXmlSettings(
  setting: (name: string) => unknown,
  workspace: string,
): Record<'classpath' | 'catalogs' | 'packages', string[]> {
  const existing = (values: unknown[]): string[] =>
    values.flatMap((value) => (typeof value === 'string' ? path.resolve(workspace, value) : [])).filter(isFile);
  const packages = [setting('XSLT.resources.xsltPackages')].flat().filter(isRecord);
  return {
    classpath: existing([setting('XSLT.tasks.saxonJar')]),
    catalogs: existing([setting('XSLT.resources.catalog')]),
    packages: existing(packages.map((each) => each.path)),
  };
}

function convert(written: SetupAttributes, file: string, surroundings: Surroundings): Converted {
  const warnings: string[] = [];
  const leaveOut = (what: string, why: string): void =>
    void warnings.push(`The task's ${what} is left out, as ${why}.`);
  const hasValue = ([name, value]: [string, unknown]): boolean => {
    const [unfilled] = surroundings.setting ? [] : (JSON.stringify(value).match(VARIABLE) ?? []);
    if (unfilled && !WITHOUT_EFFECT.test(name)) leaveOut(`"${name}"`, `${unfilled} has no value here`);
    return !unfilled;
  };
  const task = Object.fromEntries(Object.entries(fillVariables(written, file, surroundings)).filter(hasValue));
  const { xsltFile, xmlSource, resultPath, initialTemplate, initialMode, parameters, ...forJava } = task;
  const { saxonJar, classPathEntries, catalogFilenames, configFilename, ...others } = forJava;
  for (const [name, value] of Object.entries(withoutEmpty(others))) {
    if (!WITHOUT_EFFECT.test(name) && value !== AS_WE_DO[name])
      leaveOut(`"${name}"`, 'the debugger has no such option');
  }

  const cwd = workspaceOf(file);
  const settings = deltaXmlSettings((name) => settingFor(file, surroundings, name), cwd);
  const hasJar = typeof saxonJar === 'string' && isFile(path.resolve(cwd, saxonJar));
  if (saxonJar && !hasJar) leaveOut('"saxonJar"', `there is no file ${saxonJar}`);
  const classpath = [...(hasJar ? [saxonJar] : []), ...[classPathEntries ?? []].flat()];
  const catalogs = typeof catalogFilenames === 'string' ? catalogFilenames.split(';').filter(Boolean) : [];
  const attributes = withoutEmpty({
    cwd,
    stylesheet: xsltFile,
    xml: xmlSource,
    output: outputHere(resultPath, '"resultPath"', leaveOut),
    initialTemplate: initialTemplate === '' ? 'xsl:initial-template' : initialTemplate,
    initialMode,
    params: paramsOf(parameters, leaveOut),
    catalogs: [...catalogs, ...settings.catalogs],
    saxonConfig: configFilename,
    // A configuration file names the packages itself.
    ...(task.type === 'xslt'
      ? { engine: 'fastest', classpath, packages: configFilename ? [] : settings.packages }
      : { engine: 'saxonjs' }),
  });
  return { attributes, warnings };
}

/** As on Saxon's command line, a sign before the name says what the value is. */
function paramsOf(parameters: unknown, leaveOut: LeaveOut): SetupAttributes {
  const entries = [parameters]
    .flat()
    .filter(isRecord)
    .flatMap(({ name, value = '' }) => {
      const [, sign, bare] = /^([?+!]?)(.*)$/s.exec(String(name)) as RegExpExecArray;
      const text = String(value);
      if (sign !== '!') return [[bare, sign === '?' ? { xpath: text } : sign === '+' ? { file: text } : text]];
      leaveOut(`serialization parameter "${bare}"`, 'only xsl:output can set that here');
      return [];
    });
  return Object.fromEntries(entries);
}
