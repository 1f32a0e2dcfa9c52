import type { Element } from 'slimdom';
import { expandedNameOf, namespacesAt, versionAt, xsltName } from '../../../stylesheet/dom';
import { codeOf } from '../../../stylesheet/expressions';
import type { ResultFormat } from '../../../stylesheet/output-definitions';
import {
  formatOf,
  outputDefinitions,
  outputElements,
  replaceEncoding,
  UNNAMED,
} from '../../../stylesheet/output-definitions';
import type { Rewrite } from '../../../stylesheet/rewrite';
import { stringLiteral } from '../../../xpath/ast';
import { expandName, shortName } from '../../../xpath/names';
import { valueTemplateAsExpression } from '../../../xpath/value-template';
import { STAND_IN_ENCODING } from '../../engine';
import { HOST } from '../../runtime/vocabulary';
import { needsStandIn } from '../output-encodings';

/** The host function that notes the format of the next result document, and returns the encoding for the engine. */
const ANNOUNCE = `Q{${HOST}}xsltDapFormat`;

/**
 * SaxonJS writes only four encodings, and no byte-order mark. This rewrite has it write UTF-8 in place of any other,
 * and `encodeResult` then finishes the result.
 */
export function standInEncodings(): Rewrite {
  return {
    stylesheet(stylesheet) {
      const definitions = outputDefinitions(stylesheet);
      for (const output of outputElements(stylesheet)) {
        const { encoding } = formatOf(output);
        const isWinner = encoding === definitions.get(expandedNameOf(output))?.encoding;
        if (encoding && isWinner && needsStandIn(encoding)) replaceEncoding(output, STAND_IN_ENCODING);
      }
      for (const element of stylesheet.modules.flatMap(({ root }) => codeOf(root))) {
        if (xsltName(element) === 'result-document') announce(element, definitions);
      }
    },
    isPureFunction: (name) => name === ANNOUNCE,
  };
}

function isBeyondEngine({ encoding, byteOrderMark }: ResultFormat): boolean {
  return byteOrderMark !== undefined || (encoding !== undefined && (encoding.includes('{') || needsStandIn(encoding)));
}

function announce(instruction: Element, definitions: Map<string, ResultFormat>): void {
  const own = formatOf(instruction);
  const namespaces = namespacesAt(instruction);
  const named = instruction.getAttribute('format');
  const computed = named?.includes('{') ? named : undefined;
  const inherited = computed ? {} : (definitions.get(named ? expandName(named, namespaces) : UNNAMED) ?? {});
  if (![{ ...inherited, ...own }, ...(computed ? definitions.values() : [])].some(isBeyondEngine)) return;

  const asExpression = (template: string): string | undefined =>
    valueTemplateAsExpression(template, versionAt(instruction) < 2);
  const argument = (key: 'encoding' | 'method' | 'byteOrderMark'): string | undefined => {
    if (own[key]) return asExpression(own[key]);
    if (!computed) return stringLiteral(inherited[key] ?? '');
    const entries = [...definitions].flatMap(([name, format]) =>
      [name, shortName(name, namespaces)].map((each) => `${stringLiteral(each)}:${stringLiteral(format[key] ?? '')}`),
    );
    const name = asExpression(computed);
    return name && `map{${[...new Set(entries)]}}(normalize-space(${name}))||''`;
  };
  const args = [argument('encoding'), argument('method'), argument('byteOrderMark')];
  // An ill-formed value template is left as it is, for the engine to report.
  if (!args.includes(undefined)) instruction.setAttribute('encoding', `{${ANNOUNCE}(${args})}`);
}
