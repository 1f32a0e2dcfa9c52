import type { Expression, Shape } from './ast';
import { Scanner, Token, XPathSyntaxError } from './scanner';

const PRECEDENCE = new Map(
  [
    'or',
    'and',
    // Only XPath 1.0 lets comparisons follow each other, and there these two kinds differ.
    '= !=',
    '< <= > >= eq ne lt le gt ge is << >>',
    '||',
    'to',
    '+ -',
    '* div idiv mod',
    '| union',
    'intersect except',
  ].flatMap((operators, level) => operators.split(' ').map((operator): [string, number] => [operator, level])),
);

const KIND_TESTS = new Set(
  'node text comment element attribute document-node namespace-node processing-instruction schema-element schema-attribute'.split(
    ' ',
  ),
);

/**
 * Parses an expression or pattern. Returns undefined if it is not XPath 3.1, leaving the engine to report the error.
 */
export function parseXPath(source: string): Expression | undefined {
  const parsed = parseXPathAt(source, 0);
  return parsed?.next === source.length ? parsed.expression : undefined;
}

/** Parses as far as the expression at `start` goes; `next` is where the token after it begins. */
export function parseXPathAt(source: string, start: number): { expression: Expression; next: number } | undefined {
  try {
    const parser = new Parser(source, start);
    return { expression: parser.expression(), next: parser.position };
  } catch (error) {
    if (error instanceof XPathSyntaxError) return undefined;
    throw error;
  }
}

/** Methods are named after the productions of XPath 3.1, appendix A. */
class Parser extends Scanner {
  expression(): Expression {
    let left = this.single();
    while (this.take(',')) left = this.binaryNode(left, ',', this.single());
    return left;
  }

  private node(start: number, shape: Shape, children: Expression[] = []): Expression {
    return Object.assign(shape, { start, end: this.lastEnd, children });
  }

  private binaryNode(left: Expression, operator: string, right: Expression): Expression {
    return this.node(left.start, { kind: 'binary', operator }, [left, right]);
  }

  private single(): Expression {
    const start = this.position;
    const word = this.peek(Token.name) ?? '';
    if (['for', 'let', 'some', 'every'].includes(word) && this.seesAfter(word.length, '$')) return this.binding(word);
    if (word !== 'if' || !this.seesAfter(2, '(')) return this.binary(0);
    this.expect('if');
    this.expect('(');
    const condition = this.expression();
    this.expect(')');
    this.expect('then');
    const consequent = this.single();
    this.expect('else');
    return this.node(start, { kind: 'if' }, [condition, consequent, this.single()]);
  }

  private binding(keyword: string): Expression {
    const start = this.position;
    const names: string[] = [];
    const children: Expression[] = [];
    this.expect(keyword);
    do {
      this.expect('$');
      names.push(this.expectToken(Token.name));
      this.expect(keyword === 'let' ? ':=' : 'in');
      children.push(this.single());
    } while (this.take(','));
    this.expect(keyword === 'for' || keyword === 'let' ? 'return' : 'satisfies');
    return this.node(start, { kind: 'binding', names }, [...children, this.single()]);
  }

  private binary(lowest: number): Expression {
    let left = this.typed();
    for (;;) {
      const operator = this.peek(Token.symbolicOperator) ?? this.peek(Token.ncName) ?? '';
      const level = PRECEDENCE.get(operator);
      if (level === undefined || level < lowest) return left;
      this.expect(operator);
      left = this.binaryNode(left, operator, this.binary(level + 1));
    }
  }

  private typed(): Expression {
    let operand = this.arrow();
    for (;;) {
      if (this.takeWord('cast') || this.takeWord('castable')) {
        this.expect('as');
        this.expectToken(Token.name);
        this.take('?');
      } else if (this.takeWord('treat') || this.takeWord('instance')) {
        this.expectToken(Token.ncName);
        this.sequenceType();
      } else return operand;
      operand = this.node(operand.start, { kind: 'other' }, [operand]);
    }
  }

  private sequenceType(): void {
    const name = this.takeToken(Token.name);
    if (name === undefined || this.sees('(')) this.skipParentheses();
    if (name === 'function' && this.takeWord('as')) this.sequenceType();
    else this.take('?') || this.take('*') || this.take('+');
  }

  private skipParentheses(): void {
    this.expect('(');
    while (!this.take(')')) {
      if (this.sees('(')) this.skipParentheses();
      else this.takeToken(Token.string) ?? this.takeToken(Token.name) ?? this.expectToken(/[*?+,]/y);
    }
  }

  private arrow(): Expression {
    let left = this.unary();
    while (this.take('=>')) {
      const name = this.takeToken(Token.name);
      left = name
        ? this.node(left.start, { kind: 'call', name }, [left, ...this.arguments()])
        : this.node(left.start, { kind: 'dynamicCall', arrow: true }, [left, this.primary(), ...this.arguments()]);
    }
    return left;
  }

  private unary(): Expression {
    const start = this.position;
    if (this.take('-') || this.take('+')) return this.node(start, { kind: 'unary' }, [this.unary()]);
    let left = this.path();
    while (!this.sees('!=') && this.take('!')) left = this.binaryNode(left, '!', this.path());
    return left;
  }

  private path(): Expression {
    const start = this.position;
    if (this.take('//')) return this.node(start, { kind: 'root', operator: '//' }, [this.relativePath()]);
    if (!this.take('/')) return this.relativePath();
    return this.node(start, { kind: 'root', operator: '/' }, this.peek(Token.stepStart) ? [this.relativePath()] : []);
  }

  private relativePath(): Expression {
    let left = this.postfix();
    while (this.sees('/')) {
      const operator = this.sees('//') ? '//' : '/';
      this.expect(operator);
      left = this.binaryNode(left, operator, this.postfix());
    }
    return left;
  }

  private postfix(): Expression {
    let base = this.step() ?? this.primary();
    for (;;) {
      if (this.take('[')) {
        const predicate = this.expression();
        this.expect(']');
        base = this.node(base.start, { kind: 'filter' }, [base, predicate]);
      } else if (base.kind === 'step') return base;
      else if (this.sees('(')) {
        base = this.node(base.start, { kind: 'dynamicCall', arrow: false }, [base, ...this.arguments()]);
      } else if (this.take('?')) {
        base = this.node(base.start, { kind: 'lookup', isUnary: false }, [base, ...this.keySpecifier()]);
      } else return base;
    }
  }

  private keySpecifier(): Expression[] {
    if (this.sees('(')) return [this.primary()];
    if (!this.take('*')) this.takeToken(Token.integer) ?? this.expectToken(Token.ncName);
    return [];
  }

  private step(): Expression | undefined {
    const start = this.position;
    if (this.take('..')) return this.node(start, { kind: 'step', axis: 'parent', test: 'node()' });
    let axis = this.take('@') ? 'attribute' : undefined;
    const word = this.peek(Token.ncName);
    if (!axis && word && this.seesAfter(word.length, '::')) {
      axis = this.expectToken(Token.ncName);
      this.expect('::');
    }
    const testStart = this.position;
    if (!this.takeToken(Token.wildcard)) {
      const name = this.peek(Token.name);
      if (name === undefined) return axis ? this.fail('a node test') : undefined;
      const opens = (text: string): boolean => this.seesAfter(name.length, text);
      const constructs = (name === 'map' || name === 'array') && opens('{');
      if (!axis && !KIND_TESTS.has(name) && (opens('(') || opens('#') || constructs)) return undefined;
      this.expect(name);
      if (KIND_TESTS.has(name) && this.sees('(')) this.skipParentheses();
    }
    const test = this.source.slice(testStart, this.lastEnd);
    axis ??= /^(schema-)?attribute\s*\(/.test(test) ? 'attribute' : 'child';
    return this.node(start, { kind: 'step', axis, test });
  }

  private primary(): Expression {
    const start = this.position;
    const literal = this.takeToken(Token.string);
    if (literal) {
      const quote = literal.charAt(0);
      return this.node(start, { kind: 'string', value: literal.slice(1, -1).replaceAll(quote + quote, quote) });
    }
    if (this.takeToken(Token.number)) return this.node(start, { kind: 'number' });
    if (this.take('.')) return this.node(start, { kind: 'context' });
    if (this.take('$')) return this.node(start, { kind: 'variable', name: this.expectToken(Token.name) });
    if (this.take('?')) return this.node(start, { kind: 'lookup', isUnary: true }, this.keySpecifier());
    if (this.sees('(')) return this.node(start, { kind: 'parentheses' }, this.enclosed('(', ')'));
    if (this.sees('[')) return this.node(start, { kind: 'other' }, this.enclosed('[', ']'));
    const name = this.expectToken(Token.name);
    if (name === 'array' && this.sees('{')) return this.node(start, { kind: 'other' }, this.enclosed('{', '}'));
    if (name === 'map' && this.sees('{')) return this.node(start, { kind: 'other' }, this.mapEntries());
    if (name === 'function' && this.sees('(')) return this.inlineFunction(start);
    if (!this.take('#')) return this.node(start, { kind: 'call', name }, this.arguments());
    return this.node(start, { kind: 'functionRef', name, arity: Number(this.expectToken(Token.integer)) });
  }

  private inlineFunction(start: number): Expression {
    const parameters = this.list('(', ')', () => {
      this.expect('$');
      const name = this.expectToken(Token.name);
      if (this.takeWord('as')) this.sequenceType();
      return name;
    });
    if (this.takeWord('as')) this.sequenceType();
    return this.node(start, { kind: 'inlineFunction', parameters }, this.enclosed('{', '}'));
  }

  private mapEntries(): Expression[] {
    return this.list('{', '}', () => {
      const key = this.single();
      this.expect(':');
      return [key, this.single()];
    }).flat();
  }

  private arguments(): Expression[] {
    return this.list('(', ')', () => {
      const start = this.position;
      if (!this.sees('?') || !(this.seesAfter(1, ',') || this.seesAfter(1, ')'))) return this.single();
      this.expect('?');
      return this.node(start, { kind: 'placeholder' });
    });
  }

  private enclosed(open: string, close: string): Expression[] {
    this.expect(open);
    const content = this.sees(close) ? [] : [this.expression()];
    this.expect(close);
    return content;
  }

  private list<Item>(open: string, close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    this.expect(open);
    if (this.take(close)) return items;
    do items.push(item());
    while (this.take(','));
    this.expect(close);
    return items;
  }
}
