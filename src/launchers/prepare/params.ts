import type { ParamValue } from '../../launch/config';
import { Problem } from '../../problem';
import type { Rewrite } from '../../stylesheet/rewrite';
import { fileToUri } from '../../xml';
import { stringLiteral } from '../../xpath/ast';
import { expandName, type Namespaces, XS, XSLT } from '../../xpath/names';
import { parseXPath } from '../../xpath/parser';

/** Expands a name from a launch attribute to `Q{uri}local`. A prefix is looked up in the main module. */
export function launchName(name: string, attribute: string, namespaces: Namespaces): string {
  const expanded = expandName(name.replace(/^\{/, 'Q{'), { xsl: XSLT, ...namespaces });
  if (expanded.startsWith('Q{') && parseXPath(`$${expanded}`)?.kind === 'variable') return expanded;
  const advice = 'Write it as name, as Q{uri}name, or with a prefix that the main stylesheet declares';
  throw new Problem(`"${name}" in "${attribute}" is not a name. ${advice}.`, { blame: 'configuration' });
}

/** The launch's parameters as XPath, by `Q{uri}name`. */
export function paramExpressions(params: Record<string, ParamValue>, namespaces: Namespaces): Record<string, string> {
  const entries = Object.entries(params);
  return Object.fromEntries(
    entries.map(([name, value]) => [launchName(name, 'params', namespaces), paramAsXPath(name, value)]),
  );
}

export function paramAsXPath(name: string, value: ParamValue): string {
  if (typeof value === 'string') return `Q{${XS}}untypedAtomic(${stringLiteral(value)})`;
  if (typeof value === 'boolean') return `${value}()`;
  if (typeof value === 'number') return String(value);
  if ('file' in value) return `doc(${stringLiteral(fileToUri(value.file))})`;
  if (parseXPath(value.xpath)) return value.xpath;
  throw new Problem(`The value of "${name}" in "params" is not XPath: ${value.xpath}`, {
    code: 'XPST0003',
    blame: 'configuration',
  });
}

/** How each engine words it for a global parameter. That of a template has the same code. */
const NOT_SUPPLIED = /^Parameter \S+ cannot be empty|^A value must be supplied for parameter/;

/** Says how a launch gives a value to a required parameter, and which parameter has a value that cannot be converted. */
export function adviceOnParams(params: Record<string, ParamValue>): Rewrite {
  return {
    advice(message, code) {
      if (code === 'XTDE0050' || (code === 'XTDE0700' && NOT_SUPPLIED.test(message)))
        return 'Give it a value in "params" of the launch, or with --param NAME=VALUE.';
      const [name] =
        Object.entries(params).find(([, value]) => typeof value === 'string' && message.includes(`"${value}"`)) ?? [];
      if (code !== 'FORG0001' || !name) return undefined;
      return `The launch gives that value to $${name}. Change it in "params", with --param, or with "XSLT: Choose What to Run…".`;
    },
  };
}
