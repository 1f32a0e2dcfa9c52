import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const VARIABLE = /\$\{([\w.]+)(?:\((.*?)\))?\}/g;

export const CURRENT_FILE = /\$\{(cf|currentFileURL)/;

/** Fills in Oxygen's editor variables. Gives the first one that has no value here, if there is one. */
export function fillEditorVariables(
  text: string,
  project: string,
  currentFile: string | undefined,
): string | { unknown: string } {
  const url = (file: string | undefined): string | undefined => file && pathToFileURL(file).href;
  const current = currentFile === undefined ? undefined : path.parse(currentFile);
  const values = new Map([
    ['pd', path.dirname(project)],
    ['pdu', url(path.dirname(project))],
    ['pn', path.parse(project).name],
    ['cf', currentFile],
    ['currentFileURL', url(currentFile)],
    ['cfd', current?.dir],
    ['cfdu', url(current?.dir)],
    ['cfn', current?.name],
    ['cfne', current?.base],
    ['homeDir', os.homedir()],
    ['home', url(os.homedir())],
    ['ps', path.delimiter],
  ]);
  let unknown: string | undefined;
  const filled = text.replace(VARIABLE, (whole, name: string, argument = '') => {
    const value = name === 'env' ? process.env[argument] : values.get(name);
    if (value === undefined) unknown ??= whole;
    return value ?? whole;
  });
  return unknown === undefined ? filled : { unknown };
}
