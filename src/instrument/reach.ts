import type { Element } from 'slimdom';
import {
  elementsIn,
  expandedNameOf,
  isYes,
  namespacesAt,
  standardAttribute,
  tokensOf,
  xsltName,
} from '../stylesheet/dom';
import { isExtensionInstruction, walkXPath, type XPathHolder, xpathIn } from '../stylesheet/expressions';
import type { Expression } from '../xpath/ast';
import { expandName, FN, localNameOf, type Namespaces, uriOf } from '../xpath/names';
import type { Reach, Trait } from './probe-table';

/** The keys by which code refers to declarations. An `any…` key stands for all declarations of its kind. */
export const Key = {
  variable: (name: string): string => `$${name}`,
  function: (name: string, arity: number): string => `${name}#${arity}`,
  template: (name: string): string => `template ${name}`,
  attributeSet: (name: string): string => `attribute-set ${name}`,
  anyRule: 'rules',
  anyFunction: 'functions',
  anyKey: 'keys',
  anyAccumulator: 'accumulators',
};

const table = <Value>(rows: [string, Value][]): Map<string, Value> =>
  new Map(rows.flatMap(([names, value]) => names.split(' ').map((name): [string, Value] => [name, value])));

const FUNCTION_TRAITS = table<Trait>([
  ['trace', 'message'],
  ['generate-id doc document doc-available collection parse-xml parse-xml-fragment json-to-xml', 'ids'],
  ['transform', 'pass'],
  ['position last current-group current-grouping-key regex-group current-merge-group current-merge-key', 'context'],
]);
const FUNCTION_USES = table([
  ['key', Key.anyKey],
  ['function-lookup', Key.anyFunction],
  ['accumulator-before accumulator-after', Key.anyAccumulator],
]);
const ELEMENT_TRAITS = table<Trait>([
  ['message assert', 'message'],
  ['result-document', 'resultDocument'],
  ['source-document', 'ids'],
  ['next-match apply-imports', 'context'],
]);
const ELEMENT_USES = table([
  ['apply-templates next-match apply-imports', Key.anyRule],
  ['evaluate', Key.anyFunction],
]);

/** Collects the traits of some code and the declarations that it can run. In doubt it includes too much. */
export class ReachCollector {
  private readonly traits = new Set<Trait>();
  private readonly uses = new Set<string>();

  /** `isKnownFunction` tells functions without side effects from extensions. */
  constructor(private readonly isKnownFunction: (name: string) => boolean) {}

  get reach(): Reach {
    return { traits: [...this.traits], uses: [...this.uses] };
  }

  addTree(root: Element): this {
    for (const element of elementsIn(root)) this.addElement(element, xpathIn(element));
    return this;
  }

  addElement(element: Element, holders: XPathHolder[]): this {
    const kind = xsltName(element) ?? '';
    const namespaces = namespacesAt(element);
    this.add(ELEMENT_TRAITS.get(kind), ELEMENT_USES.get(kind));
    if (kind === 'call-template') this.uses.add(Key.template(expandedNameOf(element)));
    if (kind === 'param' && isYes(element.getAttribute('tunnel'))) this.traits.add('context');
    if (kind === 'apply-templates' && element.getAttribute('mode')?.trim() === '#current') this.traits.add('context');
    if (isExtensionInstruction(element)) this.traits.add('extension');
    for (const name of tokensOf(standardAttribute(element, 'use-attribute-sets'))) {
      this.uses.add(Key.attributeSet(expandName(name, namespaces)));
    }
    walkXPath(holders, (node) => this.addExpression(node, namespaces));
    return this;
  }

  addExpression(node: Expression, namespaces: Namespaces): void {
    if (node.kind === 'variable') this.uses.add(Key.variable(expandName(node.name, namespaces)));
    if (node.kind !== 'call' && node.kind !== 'functionRef') return;
    const name = expandName(node.name, namespaces, FN);
    if (uriOf(name) === FN) this.add(FUNCTION_TRAITS.get(localNameOf(name)), FUNCTION_USES.get(localNameOf(name)));
    else if (!uriOf(name).startsWith('http://www.w3.org/')) {
      const arity = node.kind === 'call' ? node.children.length : node.arity;
      this.add(this.isKnownFunction(name) ? undefined : 'extension', Key.function(name, arity));
    }
  }

  private add(trait: Trait | undefined, use: string | undefined): void {
    if (trait) this.traits.add(trait);
    if (use) this.uses.add(use);
  }
}
