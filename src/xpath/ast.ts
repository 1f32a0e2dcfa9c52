interface Span {
  start: number;
  end: number;
  children: Expression[];
}

/**
 * A node of an XPath 3.1 syntax tree, with only the detail that analysis and rewriting need. Names are as written, and
 * children are in source order.
 */
export type Expression = Span & Shape;

export type Shape =
  | { kind: 'string'; value: string }
  | { kind: 'number' }
  | { kind: 'variable'; name: string }
  | { kind: 'context' }
  | { kind: 'placeholder' }
  /** The children are the arguments; `a => f(b)` counts as `f(a, b)`. */
  | { kind: 'call'; name: string }
  | { kind: 'functionRef'; name: string; arity: number }
  /** The function is the first child, or the second in an arrow call such as `a => $f(b)`. */
  | { kind: 'dynamicCall'; arrow: boolean }
  | { kind: 'inlineFunction'; parameters: string[] }
  /** `for`, `let`, `some` or `every`: one child per name, then the body. */
  | { kind: 'binding'; names: string[] }
  /** Any binary operator, including `,`, `/`, `//` and `!`. */
  | { kind: 'binary'; operator: string }
  | { kind: 'unary' }
  /** `/`, `/path` or `//path`. */
  | { kind: 'root'; operator: '/' | '//' }
  | { kind: 'step'; axis: string; test: string }
  /** `base[predicate]`, with those two as its children. */
  | { kind: 'filter' }
  /** `base?key`, or `?key` if it is unary. A key in parentheses is the last child. */
  | { kind: 'lookup'; isUnary: boolean }
  | { kind: 'parentheses' }
  | { kind: 'if' }
  | { kind: 'other' };

export type Call = Extract<Expression, { kind: 'call' }>;

export function walk(expression: Expression, visit: (node: Expression) => void): void {
  visit(expression);
  for (const child of expression.children) walk(child, visit);
}

/**
 * Returns new text for a node, or undefined to keep it. `parts` holds the text of its children and `text` its own, both
 * with the children already rewritten.
 */
export type Rewriter = (node: Expression, parts: string[], text: string) => string | undefined;

/** The text of `expression`, rewritten bottom-up. Whatever the rewriter leaves alone stays as written. */
export function rewrite(source: string, expression: Expression, rewriter: Rewriter): string {
  const parts = expression.children.map((child) => rewrite(source, child, rewriter));
  const text = withChildren(source, expression, parts);
  return rewriter(expression, parts, text) ?? text;
}

/** A node's text with other text in place of its children. */
export function withChildren(source: string, expression: Expression, parts: string[]): string {
  let text = '';
  let offset = expression.start;
  expression.children.forEach((child, index) => {
    text += source.slice(offset, child.start) + parts[index];
    offset = child.end;
  });
  return text + source.slice(offset, expression.end);
}

/** The variables that an expression uses but does not bind. `identify` turns a written name into a comparable one. */
export function freeVariables(expression: Expression, identify: (name: string) => string): Set<string> {
  const free = new Set<string>();
  const visit = (node: Expression, bound: readonly string[]): void => {
    if (node.kind === 'variable' && !bound.includes(identify(node.name))) free.add(identify(node.name));
    node.children.forEach((child, index) => {
      if (node.kind === 'binding') visit(child, [...bound, ...node.names.slice(0, index).map(identify)]);
      else if (node.kind === 'inlineFunction') visit(child, [...bound, ...node.parameters.map(identify)]);
      else visit(child, bound);
    });
  };
  visit(expression, []);
  return free;
}

export function stringLiteral(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
