import type { Element } from 'slimdom';
import { elementsIn, isBlank, isElement, isText, versionAt, xsltChildren, xsltName } from '../../stylesheet/dom';
import { stringLiteral } from '../../xpath/ast';
import { parseXPath } from '../../xpath/parser';
import { SVRL } from '../source-language';

/** An assertion in a compiled schema. Every compiler guards the SVRL element of a finding with the assertion's test. */
export interface CompiledAssertion {
  kind: 'assert' | 'report';
  id?: string;
  test?: string;
  /** The instruction that evaluates the test. */
  start: Element;
  /** The first instruction that runs only for a finding. */
  finding: Element;
  /** XPath for its message. */
  text: string;
  rule: CompiledRule;
}

export interface CompiledRule {
  template: Element;
  context: string;
  /** The element that reports that the rule has fired. */
  fired?: Element;
  /** XPath that holds if an earlier rule has taken the node, where the template runs all the same. */
  shadowed?: string;
  variables: Element[];
  assertions: CompiledAssertion[];
}

const KINDS: Record<string, CompiledAssertion['kind']> = { 'failed-assert': 'assert', 'successful-report': 'report' };

export const svrlName = (element: Element): string | undefined =>
  element.namespaceURI === SVRL ? element.localName : undefined;

export const squeezedText = (text: string | null | undefined): string => (text ?? '').replace(/\s+/g, ' ').trim();

/** The value that a literal result element gives an attribute, in its tag or by `xsl:attribute`. */
export function literalAttribute(element: Element, name: string): string | undefined {
  const made = xsltChildren(element, 'attribute').find((each) => each.getAttribute('name') === name);
  return made?.textContent ?? element.getAttribute(name)?.replace(/([{}])\1/g, '$1');
}

export function compiledRules(root: Element): CompiledRule[] {
  return xsltChildren(root, 'template').flatMap((template) => {
    const inside = elementsIn(template);
    const [fired, suppressed] = ['fired-rule', 'suppressed-rule'].map((name) =>
      inside.find((each) => svrlName(each) === name),
    );
    const findings = inside.filter((each) => Object.hasOwn(KINDS, svrlName(each) ?? ''));
    if (!fired && findings.length === 0) return [];
    const isOwn = (element: Element | null): boolean =>
      element === template ||
      (element !== null &&
        !svrlName(element) &&
        !['variable', 'if'].includes(xsltName(element) ?? '') &&
        isOwn(element.parentElement));
    const rule: CompiledRule = {
      ...{ template, fired, assertions: [] },
      context: template.getAttribute('match') ?? '',
      shadowed: (suppressed && branchAround(suppressed)?.branch.getAttribute('test')) ?? undefined,
      variables: inside.filter((each) => xsltName(each) === 'variable' && isOwn(each.parentElement)),
    };
    rule.assertions = findings.map((element) => assertionOf(element, rule));
    return rule;
  });
}

function branchAround(element: Element): { branch: Element; child: Element } | undefined {
  const branch = element.parentElement;
  if (!branch) return undefined;
  return ['if', 'when', 'otherwise'].includes(xsltName(branch) ?? '')
    ? { branch, child: element }
    : branchAround(branch);
}

function assertionOf(element: Element, rule: CompiledRule): CompiledAssertion {
  const kind = KINDS[element.localName] as CompiledAssertion['kind'];
  const { branch, child = element } = branchAround(element) ?? {};
  const isIf = branch !== undefined && xsltName(branch) === 'if';
  const isElse =
    branch !== undefined && xsltName(branch) === 'otherwise' && branch.parentElement?.childElementCount === 2;
  const guard = (isIf ? branch : isElse ? branch.previousElementSibling : undefined)?.getAttribute('test') ?? undefined;
  const message = element.children.find((each) => svrlName(each) === 'text');
  return {
    ...{ kind, rule, finding: child },
    id: literalAttribute(element, 'id'),
    test: guard === undefined || isElse === (kind === 'assert') ? guard : negated(guard),
    start: (isIf ? branch : isElse ? branch.parentElement : undefined) ?? child,
    text: message ? textAsXPath(message) : "''",
  };
}

function negated(test: string): string {
  const inner = /^not\((.*)\)$/s.exec(test)?.[1];
  // A test with a syntax error has no tree, and still has to be found in the schema.
  const tree = parseXPath(test);
  return inner !== undefined && (!tree || tree.kind === 'call') ? inner : `not(${test})`;
}

function textAsXPath(element: Element): string {
  const select = element.getAttribute('select');
  const name = xsltName(element);
  if (name === 'attribute') return "''";
  if (name === 'value-of' && select)
    return `string-join((${select})${versionAt(element) < 2 ? '[1]' : ''} ! string(), ' ')`;
  const pieces = element.childNodes.flatMap((node) =>
    isElement(node)
      ? textAsXPath(node)
      : isText(node) && (name === 'text' || !isBlank(node.data))
        ? stringLiteral(node.data)
        : [],
  );
  return `string-join(${name === 'for-each' ? `(${select}) ! ` : ''}(${pieces.join(', ')}))`;
}
