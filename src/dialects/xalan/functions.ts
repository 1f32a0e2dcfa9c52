import type { DialectName } from '../../launch/config';
import { FN } from '../../xpath/names';
import { EXSLT, XALAN } from '../namespaces';
import { compute } from '../xpath1/generated-code';
import type { FunctionDefinition } from '../xpath1/scope';
import { functionsIn } from '../xpath1/scope';
import { XPATH1_FUNCTIONS } from '../xpath1/standard-functions';
import type { Evaluate } from '../xsltproc/exslt/functions';
import { xsltprocFunctions } from '../xsltproc/exslt/functions';
import { elementsFor } from '../xsltproc/exslt/regexp';

/** The functions of libxslt's EXSLT that Xalan has too, by their usual prefix. */
const SHARED: [keyof typeof EXSLT, string][] = [
  ['exsl', 'node-set object-type'],
  ['str', 'tokenize concat align'],
  ['set', 'difference intersection has-same-node distinct leading trailing'],
  ['math', 'min max lowest highest abs sqrt log exp sin cos tan asin acos atan atan2 power constant random'],
  [
    'date',
    'date-time date time year leap-year month-in-year month-name month-abbreviation week-in-year day-in-year day-in-month ' +
      'day-of-week-in-month day-in-week day-name day-abbreviation hour-in-day minute-in-hour second-in-minute',
  ],
];

/** Xalan's own names for some of those. */
const OWN_NAMES: [string, keyof typeof EXSLT, string][] = [
  ['nodeset', 'exsl', 'node-set'],
  ['tokenize', 'str', 'tokenize'],
  ['distinct', 'set', 'distinct'],
  ['difference', 'set', 'difference'],
  ['intersection', 'set', 'intersection'],
  ['hasSameNodes', 'set', 'has-same-node'],
];

/** Xalan takes a start that is no number as one far before the string. */
const SUBSTRING = functionsIn(FN, [
  [
    'substring',
    'string number number? → string',
    (_, text, start, length) =>
      `substring(${text.asString()}, (number(${start.asNumber()})[. = .], -1e6)[1]${length ? `, ${length.asNumber()}` : ''})`,
  ],
]);

/** Every function that a stylesheet can call in these dialects, by `Q{uri}name`. */
export function xalanFunctions(dialect: DialectName, evaluate: Evaluate): Map<string, FunctionDefinition> {
  const libxslt = xsltprocFunctions(evaluate);
  const row = (name: string, same = name): [string, FunctionDefinition] => [
    name,
    libxslt.get(same) as FunctionDefinition,
  ];
  const exslt = (prefix: keyof typeof EXSLT, name: string): string => `Q{${EXSLT[prefix]}}${name}`;
  const interpreted = [
    row(`Q{${FN}}document`),
    row(exslt('dyn', 'evaluate')),
    row(exslt('dyn', 'map')),
    row(`Q{${XALAN}}evaluate`, exslt('dyn', 'evaluate')),
  ];
  return new Map([
    ...XPATH1_FUNCTIONS,
    row(`Q{${FN}}unparsed-entity-uri`),
    ...SHARED.flatMap(([prefix, names]) => names.split(' ').map((name) => row(exslt(prefix, name)))),
    ...[XALAN, 'http://xml.apache.org/xslt'].flatMap((uri) =>
      OWN_NAMES.map(([own, prefix, name]) => row(`Q{${uri}}${own}`, exslt(prefix, name))),
    ),
    ...(dialect === 'xalan' ? [...interpreted, ...SUBSTRING] : []),
    ...functionsIn(EXSLT.str, [
      [
        'split',
        'string string? → node-set',
        (_, text, by) => elementsFor('token', compute('split', text.asString(), by?.asString() ?? "' '")),
      ],
      [
        'padding',
        'number string? → string',
        (_, length, pad) => compute('padding', `number(${length.asNumber()})`, pad?.asString() ?? "' '"),
      ],
    ]),
    ...functionsIn(EXSLT.date, [
      [
        'format-date',
        'string string → string',
        (_, date, pattern) => compute('formatDate', date.asString(), pattern.asString()),
      ],
    ]),
  ]);
}
