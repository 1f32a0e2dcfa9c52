import type { Element } from 'slimdom';
import type { Place } from '../../problem';
import { namespacesAt, xsltName } from '../../stylesheet/dom';
import { attributeXPath, codeOf, walkXPath } from '../../stylesheet/expressions';
import type { Stylesheet } from '../../stylesheet/model';
import type { Expression } from '../../xpath/ast';
import { expandName, FN, type Namespaces, uriOf } from '../../xpath/names';
import type { Processor } from '../xpath1/scope';
import { ARITHMETIC, COMPARISONS } from '../xpath1/types';
import { ELEMENTS } from './elements';

const OPERATORS = [...ARITHMETIC, ...COMPARISONS, 'and', 'or', '/', '//', '|'];

/** Warns once of each element, function or operator from after XSLT 1.0. The engine runs them; the processor would not. */
export function warnOfLaterXslt(
  { modules, places }: Stylesheet,
  processor: Pick<Processor, 'title' | 'functions'> & Partial<Pick<Processor, 'elements'>>,
  warn: (message: string, place?: Place) => void,
  isOurs: (element: Element) => boolean = () => false,
): void {
  const named = new Set<string>();
  for (const element of modules.flatMap(({ root }) => codeOf(root))) {
    const found = (name: string | undefined): void => {
      if (name === undefined || named.has(name)) return;
      warn(`${name} is not in XSLT 1.0, so ${processor.title} would not run it`, places.get(element));
      named.add(name);
    };
    const kind = xsltName(element);
    const isKnown =
      !kind ||
      isOurs(element) ||
      ELEMENTS.has(kind) ||
      processor.elements?.includes(`Q{${element.namespaceURI}}${kind}`);
    if (!isKnown) found(`xsl:${kind}`);
    walkXPath(attributeXPath(element), (node) => found(laterPart(node, namespacesAt(element), processor.functions)));
  }
}

function laterPart(node: Expression, namespaces: Namespaces, functions: Processor['functions']): string | undefined {
  if (node.kind === 'if') return '"if … then … else"';
  if (node.kind === 'binding') return 'An expression with "for", "let", "some" or "every"';
  if (node.kind === 'binary') return OPERATORS.includes(node.operator) ? undefined : `The operator "${node.operator}"`;
  if (node.kind !== 'call') return undefined;
  const name = expandName(node.name, namespaces, FN);
  return uriOf(name).startsWith('http://www.w3.org/') && !functions.has(name) ? `${node.name}()` : undefined;
}
