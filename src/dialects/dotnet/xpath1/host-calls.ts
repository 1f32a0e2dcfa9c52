import { HOST } from '../../../engine/runtime/vocabulary';
import { stringLiteral } from '../../../xpath/ast';
import { ERR } from '../../../xpath/names';
import type { pureFunctions } from '../runtime/pure-functions';
import { GLOBAL_PREFIX } from '../runtime/setup';

type HostFunction = keyof typeof pureFunctions | 'textDocument' | 'isFirstRule' | 'script';

export const hostName = (name: HostFunction): string => `Q{${HOST}}${GLOBAL_PREFIX}${name}`;

export const host = (name: HostFunction, ...args: string[]): string => `${hostName(name)}(${args.join(', ')})`;

export function isPureFunction(name: string): boolean {
  return name.startsWith(`Q{${HOST}}${GLOBAL_PREFIX}`) && name !== hostName('script');
}

/** A name for generated code, in a namespace that no stylesheet uses. */
export const ownName = (localName: string): string => `Q{urn:xslt-dap:dotnet}${localName}`;

export function raise(code: string, message: string): string {
  return `error(QName('${ERR}', '${code}'), ${stringLiteral(message)})`;
}
