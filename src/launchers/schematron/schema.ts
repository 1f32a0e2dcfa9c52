import type { Element } from 'slimdom';
import type { Problem } from '../../problem';
import { nearest } from '../../questions/explain/words';
import { xsltName } from '../../stylesheet/dom';
import { SCHEMATRON } from '../source-language';
import type { SourceTrees } from '../source-trees';

/** A `let`, `assert` or `report` as one rule has it. */
export interface RuleMember {
  element: Element;
  /** Its test or value, with the parameters of an abstract pattern filled in. */
  xpath: string;
  /** The `param` elements that went into that. */
  params: Element[];
  /** The `extends` elements that have brought it into the rule, innermost first. */
  via: Element[];
}

export interface SchemaRule {
  element: Element;
  context: string;
  members: RuleMember[];
  pattern: Element;
}

export const schematronName = (element: Element): string | undefined =>
  element.namespaceURI === SCHEMATRON ? element.localName : undefined;

/**
 * A schema with its includes, abstract patterns and abstract rules resolved. It only tells where the compiler's code comes
 * from, and what is wrong: nothing that runs is made from it.
 */
export class Schema {
  readonly patterns: Element[];
  readonly rules: SchemaRule[];
  /** The variables of the schema, its phases and its patterns. */
  readonly globals: RuleMember[];
  /** The declarations in XSLT. */
  readonly xslt: Element[];
  /** The mistakes that a compiler may or may not put up with. */
  readonly faults: Problem[] = [];
  private readonly top: Element[];

  /** `root` can also be a pattern that a schema includes. Throws a `Problem` if a file cannot be read. */
  constructor(
    readonly root: Element,
    readonly trees: SourceTrees,
  ) {
    this.top = schematronName(root) === 'schema' ? this.childrenOf(root) : [root];
    this.patterns = this.named(this.top, 'pattern', 'group').filter((each) => !isAbstract(each));
    const bodies = this.patterns.map((pattern) => ({ pattern, ...this.bodyOf(pattern) }));
    this.rules = bodies.flatMap(({ pattern, content, params }) =>
      this.named(content, 'rule')
        .filter((rule) => !isAbstract(rule))
        .map((element) => ({
          ...{ element, pattern },
          context: this.filled(element, 'context', params).xpath,
          members: this.membersOf(element, params, []),
        })),
    );
    const inPhases = this.phases.flatMap((phase) => this.childrenOf(phase));
    const variables = (content: Element[], params: Element[] = []): RuleMember[] =>
      this.named(content, 'let', 'param').map((element) => ({
        element,
        via: [],
        ...this.filled(element, 'value', params),
      }));
    this.globals = [
      ...variables([...this.top, ...inPhases]),
      ...bodies.flatMap(({ content, params }) => variables(this.named(content, 'let'), params)),
    ];
    this.xslt = [...this.top, ...bodies.flatMap(({ content }) => content)].filter((each) => xsltName(each));
    for (const active of this.named(inPhases, 'active')) this.find(this.patterns, active, 'pattern', 'pattern');
  }

  get phases(): Element[] {
    return this.named(this.top, 'phase');
  }

  private named(elements: Element[], ...names: string[]): Element[] {
    return elements.filter((each) => names.includes(schematronName(each) ?? ''));
  }

  private childrenOf(parent: Element, outer: Element[] = []): Element[] {
    const resolved = (child: Element, open: Element[]): Element[] => {
      const name = schematronName(child);
      if ((name !== 'include' && name !== 'extends') || !child.hasAttribute('href')) return [child];
      if (open.includes(child)) throw this.trees.problemAt(child, `This ${name} leads back to itself`);
      const target = this.trees.follow(child);
      return name === 'include' ? resolved(target, [...open, child]) : this.childrenOf(target, [...open, child]);
    };
    return parent.children.flatMap((child) => resolved(child, outer));
  }

  private bodyOf(pattern: Element): { content: Element[]; params: Element[] } {
    const own = this.childrenOf(pattern);
    if (!pattern.hasAttribute('is-a')) return { content: own, params: [] };
    const abstract = this.find(this.top.filter(isAbstract), pattern, 'is-a', 'abstract pattern');
    const content = [...own, ...(abstract ? this.childrenOf(abstract) : [])];
    return {
      content: content.filter((each) => schematronName(each) !== 'param'),
      params: this.named(content, 'param'),
    };
  }

  private membersOf(rule: Element, params: Element[], via: Element[]): RuleMember[] {
    return this.childrenOf(rule).flatMap((element): RuleMember[] => {
      const name = schematronName(element);
      if (name === 'let') return [{ element, via, ...this.filled(element, 'value', params) }];
      if (name === 'assert' || name === 'report') return [{ element, via, ...this.filled(element, 'test', params) }];
      if (name !== 'extends') return [];
      if (via.includes(element)) throw this.trees.problemAt(element, 'This extends leads back to itself');
      const all = this.named(this.top, 'pattern', 'group', 'rules').flatMap((each) => this.childrenOf(each));
      const abstract = this.find(
        [...(rule.parentElement?.children ?? []), ...all].filter(isAbstract),
        element,
        'rule',
        'abstract rule',
      );
      return abstract ? this.membersOf(abstract, params, [element, ...via]) : [];
    });
  }

  /** The compilers put a parameter's value in place of its name as text, the longest names first. */
  private filled(element: Element, attribute: string, all: Element[]): { xpath: string; params: Element[] } {
    if (attribute !== 'value' && !element.getAttribute(attribute)?.trim())
      this.faults.push(this.trees.problemAt(element, `This ${element.localName} has no ${attribute}`));
    const nameOf = (param: Element): string => `$${param.getAttribute('name')?.trim()}`;
    const written = element.getAttribute(attribute) ?? '';
    let xpath = written;
    const params: Element[] = [];
    for (const param of written.includes('$') ? all.toSorted((a, b) => nameOf(b).length - nameOf(a).length) : []) {
      if (!xpath.includes(nameOf(param))) continue;
      xpath = xpath.split(nameOf(param)).join(param.getAttribute('value') ?? '');
      params.push(param);
    }
    return { xpath, params };
  }

  private find(candidates: Element[], referrer: Element, attribute: string, what: string): Element | undefined {
    const id = referrer.getAttribute(attribute) ?? '';
    const found = candidates.find((each) => each.getAttribute('id') === id);
    const near = !found && nearest(id, candidates, (each) => each.getAttribute('id') ?? '');
    const hint = near ? `. Did you mean ${near.getAttribute('id')}?` : '';
    if (!found) this.faults.push(this.trees.problemAt(referrer, `The schema has no ${what} "${id}"${hint}`));
    return found;
  }
}

function isAbstract(element: Element): boolean {
  return element.getAttribute('abstract') === 'true';
}
