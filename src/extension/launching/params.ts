import path from 'node:path';
import * as vscode from 'vscode';
import type { ParamValue } from '../../launch/config';
import type { RequiredParam } from '../text/stylesheet-tree';
import type { Choices } from './choices';

/** The values of a stylesheet's required parameters. It asks for those that it lacks or that no longer fit, and gives undefined on a cancel. */
export async function paramsFor(
  stylesheet: string,
  required: RequiredParam[],
  choices: Choices,
  asksAgain: boolean,
  given: Record<string, ParamValue> = {},
): Promise<Record<string, ParamValue> | undefined> {
  const known = { ...choices.get('params', stylesheet), ...given };
  const params: Record<string, ParamValue> = {};
  for (const param of required) {
    const old = Object.hasOwn(known, param.name) ? known[param.name] : undefined;
    const value =
      old !== undefined && !asksAgain && !(typeof old === 'string' && whyUnfit(old, param.type))
        ? old
        : await askFor(param, stylesheet, old);
    if (value === undefined) return undefined;
    params[param.name] = value;
  }
  if (required.length > 0) await choices.set('params', stylesheet, params);
  return params;
}

async function askFor(
  { name, type = '' }: RequiredParam,
  stylesheet: string,
  old: ParamValue | undefined,
): Promise<ParamValue | undefined> {
  const kind = /^(document-node|node)\(/.test(type)
    ? 'file'
    : type.includes('(') && !type.startsWith('item')
      ? 'xpath'
      : 'text';
  const wanted = {
    file: `A document, by its path from ${path.basename(stylesheet)}`,
    xpath: 'An XPath expression',
    text: 'A value',
  };
  const text = await vscode.window.showInputBox({
    title: `Required parameter $${name}`,
    prompt: `${wanted[kind]}${type && `, as ${type}`}`,
    value: String((typeof old === 'object' ? Object.values(old)[0] : old) ?? ''),
    ignoreFocusOut: true,
    validateInput: (value) => (kind === 'text' ? whyUnfit(value, type) : undefined),
  });
  if (text === undefined || kind === 'text') return text;
  return kind === 'file' ? { file: path.resolve(path.dirname(stylesheet), text) } : { xpath: text };
}

/** Only the built-in atomic types are checked. Whatever their prefix, they go by their local names. */
function whyUnfit(value: string, type = ''): string | undefined {
  const [, name] = /^(?:xsd?:|Q\{http:\/\/www\.w3\.org\/2001\/XMLSchema\})(\w+)[?*+]?$/.exec(type) ?? [];
  if (!name || /^(any|untyped|QName|NOTATION|numeric)/.test(name)) return undefined;
  const { evaluateXPathToBoolean } = require('fontoxpath') as typeof import('fontoxpath');
  try {
    return evaluateXPathToBoolean(`$value castable as xs:${name}`, null, null, { value })
      ? undefined
      : `This is no ${type}`;
  } catch {
    // A type that does not exist is for the compile to report.
    return undefined;
  }
}
