import { lookUp } from '../../../engine/runtime/lookup';
import { DRAW } from '../../../engine/runtime/vocabulary';
import { stringLiteral } from '../../../xpath/ast';
import { FN, localNameOf, uriOf } from '../../../xpath/names';
import { EXSLT, NODE_SET_ALIASES, SAXON6 } from '../../namespaces';
import { compute, ours } from '../../xpath1/generated-code';
import { Operand } from '../../xpath1/operand';
import { type CallWriter, type FunctionDefinition, functionsIn, type XPath1Scope } from '../../xpath1/scope';
import { objectType, XPATH1_FUNCTIONS } from '../../xpath1/standard-functions';

const [A, B] = [`$${ours('a')}`, `$${ours('b')}`];
const NAN = "number('NaN')";
const NOW = compute('now', 'string(current-dateTime())');

const asNumber = (value: Operand): string => `number(${value.asNumber()})`;
const nodes = (value: Operand): string => `(${value.asNodeArgument()})`;
const strings = (value: Operand): string => `((${value.eachAsString()}) ! string())`;
const text = (value: Operand | undefined, otherwise: string): string => value?.asString() ?? stringLiteral(otherwise);

/** `body` has the node-sets in `A` and `B`. */
const ofSets =
  (body: string): CallWriter =>
  (_, a, b) =>
    `(let ${A} := ${nodes(a)}${b ? `, ${B} := ${nodes(b)}` : ''} return ${body})`;

/** `body` has the nodes in `A` and their numbers in `B`. It counts only if there are some, and all are numbers. */
const ofNumbers =
  (body: string, otherwise: string): CallWriter =>
  (scope, a) => {
    const numbers = new Operand(A, 'node-set', scope).eachAsNumber();
    return `(let ${A} := ${nodes(a)}, ${B} := ${numbers} return if (exists(${B}) and empty(${B}[not(. = .)])) then ${body} else ${otherwise})`;
  };

const holding = (extreme: 'min' | 'max'): CallWriter =>
  ofNumbers(
    `(for $${ours('at')} in index-of(${B}, ${extreme}(${B})) return subsequence(${A}, $${ours('at')}, 1))`,
    '()',
  );

const mathRow = (name: string, own = name): [string, string, CallWriter] => [
  name,
  `number ${name === 'power' || name === 'atan2' ? 'number ' : ''}→ number`,
  (_, ...args) => `${name !== 'abs' ? `Q{${FN}/math}` : ''}${own}(${args.map(asNumber).join(', ')})`,
];

/** Without an argument, a date function is about the present moment. */
const dateRows = (names: string, signature: string): [string, string, CallWriter][] =>
  names
    .split(' ')
    .map((name) => [
      name,
      signature,
      (_, ...args) => compute(`date:${name}`, ...(args.length > 0 ? args.map((arg) => arg.asString()) : [NOW])),
    ]);

const tokens =
  (pattern: 'anyOf' | 'inAnyCase', usual: string): CallWriter =>
  (_, value, by) =>
    `${ours('tokens')}(${value.asString()}, string(${compute(pattern, text(by, usual))}))`;

/** The seed is new for each call, and the same when the run is replayed. */
const RANDOM: FunctionDefinition = {
  result: 'number',
  parameters: [],
  arity: [0, 0],
  hasEffects: true,
  write: () => `${DRAW}(generate-id(${ours('tree')}('seed')) || current-dateTime())`,
};

const nodeSet: CallWriter = (_, value) => value.asNodeSet('text');

/** A document that cannot be read gives a warning and no node. The array hides the item's type from the engine. */
function document({ baseUri, syntax }: XPath1Scope, hrefs: Operand, baseNode?: Operand): string {
  if (hrefs.literal === '' && !baseNode && syntax !== 'typed') return "document('')";
  const ownBase = `if (${A} instance of node()) then string(base-uri([${A}]?1)) else ${stringLiteral(baseUri)}`;
  const uri = lookUp('readableUri', `string(${A})`, baseNode ? `string(base-uri(${B}))` : `(${ownBase})`);
  // xsl:evaluate has no document(), and doc() takes no fragment.
  const read = `for ${A} in (${hrefs.eachAsString()}) return ${uri} ! ${syntax === 'typed' ? 'doc' : 'document'}(string(.))`;
  return `((${baseNode ? `let ${B} := ${nodes(baseNode)}[1] return ` : ''}${read})/.)`;
}

/** For any other node, the line of the element around it. -1 if that is in no file. */
function lineNumber(_: XPath1Scope, node?: Operand): string {
  const line = lookUp('lineNumber', 'string(base-uri(root()))', 'string(count(ancestor::* | preceding::*))');
  return `(${node ? nodes(node) : '.'}[1] ! ancestor-or-self::*[1] ! ${line}, -1)[1]`;
}

/** What `dyn:evaluate` and its kin need: an expression for the value of some XPath text, in the current focus. */
export type Evaluate = (scope: XPath1Scope, xpath: Operand) => string;

/** Every function that a stylesheet can call in this dialect, by `Q{uri}name`. */
export function xsltprocFunctions(evaluate: Evaluate): Map<string, FunctionDefinition> {
  return new Map([
    ...XPATH1_FUNCTIONS,
    ...functionsIn(FN, [
      ['document', 'any node-set? → node-set', document],
      ['unparsed-entity-uri', 'string → string'],
    ]),
    ...functionsIn(EXSLT.exsl, [
      ['node-set', 'any → node-set', nodeSet],
      ['object-type', 'any → string', objectType],
    ]),
    ...NODE_SET_ALIASES.flatMap((name) => functionsIn(uriOf(name), [[localNameOf(name), 'any → node-set', nodeSet]])),
    ...functionsIn(EXSLT.str, [
      ['tokenize', 'string string? → node-set', tokens('anyOf', '\t\r\n ')],
      ['split', 'string string? → node-set', tokens('inAnyCase', ' ')],
      [
        'replace',
        'string any any → node-set',
        (_, value, a, b) => `${ours('replace')}(${value.asString()}, ${strings(a)}, ${strings(b)})`,
      ],
      ['concat', 'node-set → string', ofSets(`string-join(${A} ! string())`)],
      ['padding', 'number string? → string', (_, length, pad) => compute('padding', asNumber(length), text(pad, ''))],
      [
        'align',
        'string string string? → string',
        (_, value, pad, alignment) => compute('align', value.asString(), pad.asString(), text(alignment, '')),
      ],
      [
        'encode-uri',
        'string boolean string? → string',
        (_, uri, all, encoding) => compute('encodeUri', uri.asString(), all.asBoolean(), text(encoding, 'UTF-8')),
      ],
      [
        'decode-uri',
        'string string? → string',
        (_, uri, encoding) => compute('decodeUri', uri.asString(), text(encoding, 'UTF-8')),
      ],
    ]),
    ...functionsIn(EXSLT.set, [
      ['difference', 'node-set node-set → node-set', ofSets(`${A} except ${B}`)],
      ['intersection', 'node-set node-set → node-set', ofSets(`${A} intersect ${B}`)],
      ['has-same-node', 'node-set node-set → boolean', ofSets(`exists(${A} intersect ${B})`)],
      ['distinct', 'node-set → node-set', ofSets(`${ours('distinct')}(${A})`)],
      [
        'leading',
        'node-set node-set → node-set',
        ofSets(`if (${B}) then ${B}[1][. intersect ${A}] ! ${A}[. << ${B}[1]] else ${A}`),
      ],
      [
        'trailing',
        'node-set node-set → node-set',
        ofSets(`if (${B}) then ${B}[1][. intersect ${A}] ! ${A}[. >> ${B}[1]] else ${A}`),
      ],
    ]),
    ...functionsIn(EXSLT.math, [
      ['min', 'node-set → number', ofNumbers(`min(${B})`, NAN)],
      ['max', 'node-set → number', ofNumbers(`max(${B})`, NAN)],
      ['lowest', 'node-set → node-set', holding('min')],
      ['highest', 'node-set → node-set', holding('max')],
      ...'abs sqrt log exp sin cos tan asin acos atan atan2'.split(' ').map((name) => mathRow(name)),
      mathRow('power', 'pow'),
      [
        'constant',
        'string number → number',
        (_, name, precision) => compute('constant', name.asString(), asNumber(precision)),
      ],
    ]),
    [`Q{${EXSLT.math}}random`, RANDOM],
    ...functionsIn(EXSLT.date, [
      ...dateRows('date-time', '→ string'),
      ...dateRows('date time month-name month-abbreviation day-name day-abbreviation', 'string? → string'),
      ...dateRows('year month-in-year week-in-year week-in-month day-in-year day-in-month', 'string? → number'),
      ...dateRows(
        'day-of-week-in-month day-in-week hour-in-day minute-in-hour second-in-minute seconds',
        'string? → number',
      ),
      ...dateRows('leap-year', 'string? → any'),
      ...dateRows('add add-duration difference', 'string string → string'),
      [
        'duration',
        'string? → string',
        (_, count?: Operand) => compute('date:duration', count?.asString() ?? compute('date:seconds', NOW)),
      ],
      ['sum', 'node-set → string', ofSets(compute('date:sum', `${A} ! string()`))],
    ]),
    ...functionsIn(EXSLT.dyn, [
      ['evaluate', 'string → any', evaluate],
      [
        'map',
        'node-set string → node-set',
        (scope, set, xpath) => {
          const each = evaluate(
            scope,
            new Operand(B, 'string', scope, xpath.literal === undefined ? undefined : xpath.node),
          );
          const written = new Operand(A, 'any', scope).asString();
          const wrapped = `let ${A} := ${each} return if (${A} instance of node()*) then ${A} else map{'value': ${A}, 'text': ${written}}`;
          return `(let ${B} := ${xpath.asString()} return ${ours('mapped')}(${nodes(set)} ! (${wrapped})))`;
        },
      ],
    ]),
    ...functionsIn(EXSLT.crypto, [
      ['md5', 'string → string', (_, value) => compute('digest', "'md5'", text(value, ''))],
      ['sha1', 'string → string', (_, value) => compute('digest', "'sha1'", text(value, ''))],
      ['rc4_encrypt', 'string string → string', (_, key, value) => compute('encrypt', text(key, ''), text(value, ''))],
      ['rc4_decrypt', 'string string → string', (_, key, value) => compute('decrypt', text(key, ''), text(value, ''))],
    ]),
    ...functionsIn(SAXON6, [
      ['evaluate eval', 'string → any', evaluate],
      ['expression', 'string → string', (_, xpath) => text(xpath, '')],
      ['line-number', 'node-set? → number', lineNumber],
      ['systemId', '→ string', () => 'base-uri(root())'],
    ]),
  ]);
}
