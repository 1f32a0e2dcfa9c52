import fc from 'fast-check';

export const SOURCE = `<r xmlns:p="urn:p"><n>1.14</n><n> 20 </n><n>-0.5</n><n>1250000</n><n>9.95</n>
<t>a,b</t><t>Ab c</t><t>a,b</t><t/><x v="1e3" w="+1">7<y>3</y></x><p:z>é𝄞</p:z></r>`;

/** The variables, which the stylesheet declares as parameters, so that only the run knows their types. */
export const PARAMETERS = {
  num: '2.5',
  int: '3',
  str: "'20'",
  yes: 'true()',
  nodes: '/r/n',
  none: '/r/none',
  nan: '0 div 0',
};

const pick = (words: string) => fc.constantFrom(...words.split(' '));
const quoted = (...texts: string[]) => fc.constantFrom(...texts.map((text) => `'${text}'`));
const call = (name: string | fc.Arbitrary<string>, ...args: fc.Arbitrary<string>[]) =>
  fc
    .tuple(typeof name === 'string' ? pick(name) : name, ...args)
    .map(([head, ...rest]) => `${head}(${rest.join(', ')})`);
const infix = (left: fc.Arbitrary<string>, operators: string, right = left) =>
  fc.tuple(left, pick(operators), right).map((parts) => `(${parts.join(' ')})`);

const literal = fc.oneof(
  pick('0 1 2 3 10 0.1 0.5 1.14 2.675 9.95 1e3 1000000 2147483647 12345678901 0.000001 123456.0009765625'),
  fc.tuple(fc.nat(120), fc.nat(999)).map(([whole, fraction]) => `${whole}.${fraction}`),
);
const text = quoted(
  '',
  ' ',
  'a',
  'A',
  'a,b',
  ' 12 ',
  '1.50',
  '1e3',
  '+1',
  '-',
  '.5',
  'INF',
  'é𝄞',
  'a.b|c',
  '$1\\',
  '%C3%A9 %',
);
const picture = quoted(
  '0',
  '#',
  '0.00',
  '#,##0.0#',
  '#.##',
  '.00',
  '000',
  '0%',
  '$#,###.00;(#)',
  '#,#0.',
  '0.0.0',
  '0#',
);
const moment = quoted(
  ...'2024-02-29 2023-12-31T23:59:59.25Z 2021-01-03T00:30:00+05:30 1969-07-20-04:00 2000 1999-11 --12-25 ---07 08:15:00 -0044-03-15 2023-02-29 2016-01-01+00:00'.split(
    ' ',
  ),
);
const duration = quoted(...'P1D -P1D P1Y2M -P13M PT36H -PT0.5S P1M1DT1H1M1.25S P400Y PT0S P -P1MT5M'.split(' '));

/** `isOfLibxslt` adds the parts of EXSLT that Xalan lacks, or has in another form. */
const grammar = (isOfLibxslt: boolean) =>
  fc.letrec<Record<'any' | 'nodes' | 'number' | 'string' | 'boolean', string>>((tie) => {
    const own = (...choices: fc.Arbitrary<string>[]) => (isOfLibxslt ? choices : []);
    const [any, nodes, number, string, boolean] = (['any', 'nodes', 'number', 'string', 'boolean'] as const).map(
      (name) => tie(name),
    );
    const oneOf = (...choices: fc.Arbitrary<string>[]) =>
      fc.oneof({ maxDepth: 3, depthIdentifier: 'expression' }, ...choices);
    return {
      any: oneOf(
        fc.oneof(literal, text, pick('$num $int $str $yes $nodes $none $nan $tree n t x/@v')),
        number,
        string,
        boolean,
        nodes,
      ),
      nodes: oneOf(
        pick('n t x/@* * none x/y p:z n[2] $nodes $none //text()'),
        infix(nodes, '|'),
        fc.tuple(nodes, any).map(([base, predicate]) => `(${base})[${predicate}]`),
        call('set:difference set:intersection set:leading set:trailing', nodes, nodes),
        call('set:distinct math:highest math:lowest', nodes),
      ),
      number: oneOf(
        literal,
        infix(any, '+ - * div mod'),
        any.map((value) => `-(${value})`),
        call('number floor ceiling round string-length math:abs math:sqrt', any),
        call('count sum math:min math:max', nodes),
        call('count', call('str:tokenize str:split', any, text)),
        ...own(
          call(
            'date:year date:week-in-year date:week-in-month date:day-in-year date:day-in-week date:seconds date:second-in-minute',
            moment,
          ),
          call('date:seconds', duration),
        ),
      ),
      string: oneOf(
        text,
        call(`string normalize-space${isOfLibxslt ? ' exsl:object-type str:decode-uri' : ''}`, any),
        call('concat substring-before substring-after substring', any, any),
        call('substring translate', any, any, any),
        ...own(call('string', call('str:replace', any, any, any))),
        call('str:concat', call('str:tokenize', any, text)),
        call('str:align', any, text, quoted('left', 'right', 'center')),
        call('str:padding', pick('0 1 2.9 5 -1'), text),
        ...own(call('str:encode-uri', any, boolean)),
        call('format-number', any, picture),
        call('name local-name str:concat', nodes),
        ...own(
          call('date:date date:time date:month-name date:day-abbreviation date:leap-year', moment),
          call('date:add', moment, duration),
          call('date:add-duration', duration, duration),
          call('date:difference', moment, moment),
          call('date:duration', number),
        ),
      ),
      boolean: oneOf(
        pick('true() false()'),
        infix(any, '= != = != < <= > >= and or'),
        fc.tuple(any, pick('= != <'), any, pick('= != >'), any).map((parts) => `(${parts.join(' ')})`),
        call('not boolean', any),
        call('contains starts-with', any, any),
        call('set:has-same-node', nodes, nodes),
      ),
    };
  });

/** Distinct expressions of XPath 1.0 and EXSLT, for the root element of `SOURCE`. */
export function generatedExpressions(seed: number, count: number, isOfLibxslt = true): string[] {
  return [...new Set(fc.sample(grammar(isOfLibxslt).any, { seed, numRuns: 3 * count }))].slice(0, count);
}
