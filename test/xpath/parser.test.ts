import fontoxpath from 'fontoxpath';
import { Document } from 'slimdom';
import { expect, test } from 'vitest';
import { freeVariables, rewrite, walk } from '../../src/xpath/ast';
import { parseXPath } from '../../src/xpath/parser';
import { parseValueTemplate, valueTemplateAsExpression } from '../../src/xpath/value-template';

const expressions = [
  'a-b - $c-d -1',
  '* * *',
  'div div div',
  'if (if) then then else else',
  'for $for in for return return',
  "f:x(1, g(?, ')'), (: f:y( (: nested :) :) $v)",
  '$a => f:x(2) => $g() => (h#1)()',
  'map { a: b, $k: [1, f:x()]?*?1 }?a',
  'map{a:b:c}',
  'array { 1 to 3 }(2)[?key]',
  '/ | /a//b/../@*:c/Q{urn:x}d/x:*/text()',
  '/[f:x()]',
  'child::node()[self::element(a)]',
  "processing-instruction('p') instance of processing-instruction()+",
  '$f instance of function(xs:int*, map(*)) as item()? and . treat as node()*',
  '1 cast as xs:string? castable as xs:int',
  'function($a as item()*, $b) as item()* { $a, $c, f:x($b) }(1, 2)',
  'some $a in $a, $b in $a satisfies $b != $c ! .5e3',
  'let $a := 1 return $a || "x""y" << .',
  '- + 1 idiv 2 union 3 except 4',
  ...['1 +', 'a b', 'f(', '$', "'open", 'a[', '1 => 2', 'if (a) then b', '@', 'a/', '{1}', ''],
];

function oracle(expression: string): { calls: number; references: number } | undefined {
  try {
    const options = { language: fontoxpath.evaluateXPath.XPATH_3_1_LANGUAGE, annotateAst: false };
    const tree = fontoxpath.parseScript(expression, options, new Document());
    const count = (path: string) => fontoxpath.evaluateXPathToNumber(`count(${path})`, tree);
    return { calls: count('.//*:functionCallExpr | .//*:arrowExpr/*:EQName'), references: count('.//*:varRef') };
  } catch {
    return undefined;
  }
}

test.for(expressions)('agrees with fontoxpath on %s', (expression) => {
  const tree = parseXPath(expression);
  const found = { calls: 0, references: 0 };
  if (tree) {
    walk(tree, ({ kind }) => {
      if (kind === 'call') found.calls++;
      if (kind === 'variable') found.references++;
    });
    expect(rewrite(expression, tree, () => undefined)).toBe(expression);
  }
  expect(tree && found).toEqual(oracle(expression));
});

test('a variable is free unless the expression binds it first', () => {
  const tree = parseXPath('for $a in $a, $b in $a return function($c) { $b, $c, $d }, $c');
  expect([...freeVariables(tree, String)]).toEqual(['a', 'd', 'c']);
});

test('a value template ends each expression at its own brace', () => {
  const template = "{{a}} {map { 1: '}' }(1)}{} {1 to 2}";
  expect(parseValueTemplate(template).map(({ start, end }) => template.slice(start, end))).toEqual([
    "map { 1: '}' }(1)",
    '1 to 2',
  ]);
  expect(fontoxpath.evaluateXPathToString(valueTemplateAsExpression("{{it's}} {1 to 2}!"))).toBe("{it's} 1 2!");
  expect(fontoxpath.evaluateXPathToString(valueTemplateAsExpression('a{}b{ (: } :) }{(: { :)1}'))).toBe('ab1');
  expect(parseValueTemplate('{1')).toBeUndefined();
  expect(valueTemplateAsExpression('a}b')).toBeUndefined();
});
