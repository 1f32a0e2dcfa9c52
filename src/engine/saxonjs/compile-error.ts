import { errorCode, type Failure } from '../engine';

const PLACE = /(?: (?:on|at) line (\d+))?(?: (?:in|of) (\S+?))?/.source;
/** For conflicting declarations, the compiler prints one of them in place of its line. */
const DECLARATION = /(?:<[^\n]*>)?/.source;
const DECLARATION_PLACE = /^\s*Error \S+?<[^\n]*? ex:baseUri="([^"]*)"[^\n]*? ex:lineNr="(\d+)"/m;
const HEADING = new RegExp(`^\\s*Error (\\S+?)${DECLARATION}${PLACE}:?\\s*\\n([^]*)`, 'm');
const XPATH_HEADING = /(?<=^Static error in \w+)(?: on line (\d+))? in (\S+)(?= \{)/;

/** Reads what `xslt3` prints when a compile fails. */
export function parseCompileError(printed: string): Failure {
  const text = printed.replace(/\s*Failed to compile stylesheet[\s\S]*/, '');
  const [, code, line, module, rest] = HEADING.exec(text) ?? [];
  if (code === undefined) return { message: text.trim() || 'The stylesheet could not be compiled' };
  const message = (rest ?? '').split(/\n\s*Error \S/)[0]?.trim() ?? '';
  const inXPath = XPATH_HEADING.exec(message);
  const declaration = DECLARATION_PLACE.exec(text);
  return {
    code: errorCode(code),
    message: message.replace(XPATH_HEADING, ''),
    module: inXPath?.[2] ?? module ?? declaration?.[1],
    line: Number(inXPath?.[1] ?? line ?? declaration?.[2]) || undefined,
    isLineLoose: inXPath !== null || !code.includes('XTSE'),
    expression: inXPath ? /\{(.*?)\}: /s.exec(message)?.[1] : undefined,
  };
}
