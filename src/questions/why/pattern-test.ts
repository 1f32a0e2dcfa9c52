import { type Expression, stringLiteral, walk } from '../../xpath/ast';
import { type Namespaces, standardFunction } from '../../xpath/names';
import { isPlainStep, type Link, linksOf, mayCount, NEVER_NUMERIC, readsPosition } from '../../xpath/pattern';

/** Functions that read nothing but their arguments and the context node. */
const SELF_CONTAINED = new Set([...NEVER_NUMERIC, 'concat', 'count', 'tokenize']);

/** One test on the way to a match: a step, or one of its predicates. */
export interface PatternStage {
  /** XPath from the node that is being matched, to the nodes that pass this test and all before it. */
  nodes: string;
  step: string;
  /** For a step, the `/` or `//` that leads from it to the step after it. */
  operator?: string;
  predicate?: string;
  /** Whether the predicate may depend on the position. */
  counts?: boolean;
  /** Whether it picks nodes of one kind, as a name or a class does. */
  isNarrow: boolean;
}

/**
 * Turns a pattern into XPath that is true where the context node matches it. The XPath works outwards from the node, as
 * an engine does, so a predicate is not tried on other nodes, where it might raise an error.
 */
export class PatternTests {
  constructor(
    private readonly source: string,
    private readonly namespaces: Namespaces,
  ) {}

  /** A test that passes exactly where the pattern matches. The pattern must satisfy `isPlainPattern`. */
  exact(pattern: Expression): string {
    const upwards = linksOf(pattern).map((link) => {
      const axis = link.operator === '//' ? '/ancestor::node()/' : '/../';
      return this.self(link) + (link.operator ? axis : '');
    });
    return `exists(${upwards.reverse().join('')})`;
  }

  /** A test of the last step that every match passes, and that needs no globals, keys or stylesheet functions. */
  rough(pattern: Expression): string {
    const { base, predicates } = linksOf(pattern).at(-1) as Link;
    if (base.kind !== 'root' && !isPlainStep(base)) return 'true()';
    const end = predicates.findIndex((each) => mayCount(each, this.namespaces) || !this.isSelfContained(each));
    return `exists(${this.self({ base, predicates: end < 0 ? predicates : predicates.slice(0, end) })})`;
  }

  /**
   * XPath that raises the error which matching the pattern does, and which an engine's own test can keep to itself. It
   * ends at the first predicate that may be a number, as what follows would be tried on the wrong nodes.
   */
  failing(pattern: Expression): string | undefined {
    let path = '';
    for (const { base, predicates, operator } of linksOf(pattern).reverse()) {
      if (!isPlainStep(base)) return undefined;
      const last = predicates.findIndex((each) => mayCount(each, this.namespaces));
      path += this.self({ base, predicates: last < 0 ? predicates : predicates.slice(0, last + 1) });
      if (last >= 0)
        return readsPosition(predicates[last] as Expression, this.namespaces) ? undefined : `exists(${path})`;
      path += operator === '//' ? '/ancestor::node()/' : '/../';
    }
    return undefined;
  }

  /** The tests of a pattern in the order of matching, as far as its steps are plain. */
  stages(pattern: Expression): PatternStage[] {
    const stages: PatternStage[] = [];
    let [path, operator] = ['', ''];
    for (const link of linksOf(pattern).reverse()) {
      const { base, predicates } = link;
      if (base.kind !== 'root' && !isPlainStep(base)) break;
      const textOf = ({ start, end }: Expression): string => this.source.slice(start, end);
      let nodes = path + this.self({ base, predicates: [] });
      const step = base.kind === 'root' ? '/' : textOf(base);
      stages.push({ nodes, step, operator, isNarrow: base.kind === 'step' && !/\*$|\(\s*\)$/.test(base.test) });
      for (const [index, predicate] of predicates.entries()) {
        const siblings = `../${step}${predicates
          .slice(0, index + 1)
          .map((each) => `[${textOf(each)}]`)
          .join('')}`;
        const counts = mayCount(predicate, this.namespaces);
        nodes += counts ? `[exists(. intersect ${siblings})]` : `[${textOf(predicate)}]`;
        stages.push({ nodes, step, predicate: textOf(predicate), counts, isNarrow: this.isSelfContained(predicate) });
      }
      operator = link.operator ?? '';
      path = nodes + (operator === '//' ? '/ancestor::node()/' : '/../');
    }
    return stages;
  }

  /** XPath that selects the context node if the step could select it. */
  private self({ base, predicates }: Link): string {
    if (base.kind !== 'step') return 'self::document-node()';
    const test = base.axis === 'attribute' ? this.attributeTest(base.test) : childTest(base.test);
    return test + predicates.map(({ start, end }) => `[${this.source.slice(start, end)}]`).join('');
  }

  private attributeTest(test: string): string {
    if (test.endsWith(')')) return `self::attribute()/self::${test}`;
    if (test.startsWith('*:')) return `self::attribute()[local-name() eq '${test.slice(2)}']`;
    if (test === '*' || !test.endsWith('*')) return `self::attribute(${test})`;
    const uri = test.startsWith('Q{') ? test.slice(2, -2) : this.namespaces[test.slice(0, -2)];
    return `self::attribute()[namespace-uri() eq ${stringLiteral(uri ?? '')}]`;
  }

  private isSelfContained(predicate: Expression): boolean {
    let is = true;
    walk(predicate, (node) => {
      if (node.kind === 'call') is &&= SELF_CONTAINED.has(standardFunction(node.name, this.namespaces) ?? '');
      else is &&= node.kind !== 'variable' && node.kind !== 'functionRef';
    });
    return is;
  }
}

function childTest(test: string): string {
  if (!/^node\s*\(/.test(test)) return `self::${test}`;
  return 'self::node()[self::* or self::text() or self::comment() or self::processing-instruction()]';
}
