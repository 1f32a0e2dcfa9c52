import type { Element } from 'slimdom';
import type { Authored, CodeMap, NamedPlace } from '../../program/code-map';
import { brief } from '../../questions/explain/words';
import { elementsIn, expandedNameOf, namespacesAt, xsltChildren, xsltName } from '../../stylesheet/dom';
import type { LoadedTree } from '../../xml';
import { absoluteUri } from '../../xml';
import { stringLiteral } from '../../xpath/ast';
import { CodeMapper } from '../code-mapper';
import { XSPEC } from '../source-language';
import type { SourceTrees } from '../source-trees';
import type { Scenario } from './suite';
import { labelOf, type Suite, scenarioPath, xspecName } from './suite';

const ours = (local: string): string => `Q{${XSPEC}}${local}`;
const INTERNAL = 'Q{urn:x-xspec:compile:impl}';

/** Finds the scenarios, variables and expectations in the code that XSpec has made of them. It names each template by its id. */
export function mapCompiledSuite(tree: LoadedTree, suite: Suite, library: string): CodeMap {
  const mapper = new CodeMapper(tree);
  const marker = new SuiteMarker(mapper, suite);
  const templates = new Map(xsltChildren(mapper.root, 'template').map((each) => [each.getAttribute('name'), each]));
  marker.markDeclarations();
  for (const scenario of suite.all) {
    const template = templates.get(ours(scenario.id));
    // The label shows that XSpec has counted as we have.
    if (!template || !announcementOf(template).endsWith(scenario.label)) continue;
    marker.markScenario(template, scenario);
    for (const [index, expect] of scenario.expects.entries()) {
      const id = `${scenario.id}-expect${index + 1}`;
      const own = templates.get(ours(id));
      if (own) marker.markExpect(own, expect, id, scenario);
    }
  }
  const prefixes = suite.descriptions.toReversed().flatMap((each) => Object.entries(namespacesAt(each)));
  return mapper.finish({
    library,
    sources: [...new Set(suite.descriptions.map((each) => suite.trees.placeOf(each).file))],
    namespaces: Object.fromEntries([['x', XSPEC], ...prefixes.filter(([prefix]) => prefix !== '')]),
    whyUnbound:
      'No scenario, variable, context, call or expectation on this line runs. It may be pending, or shared and not used',
  });
}

/** The message with which the template of a scenario or an expectation starts. It ends with the label. */
const announcementOf = (template: Element): string => xsltChildren(template, 'message')[0]?.textContent?.trim() ?? '';

const variableNamed = (parent: Element, name: string): Element | undefined =>
  elementsIn(parent).find((each) => xsltName(each) === 'variable' && each.getAttribute('name') === name);

class SuiteMarker {
  private readonly trees: SourceTrees;

  constructor(
    private readonly mapper: CodeMapper,
    private readonly suite: Suite,
  ) {
    this.trees = suite.trees;
  }

  markDeclarations(): void {
    const { mapper, suite, trees } = this;
    const helpers = suite.content.filter((each) => each.localName === 'helper');
    for (const element of xsltChildren(mapper.root, 'import')) {
      const helper = helpers.find(
        (each) => trees.uriIn(each, 'stylesheet') === absoluteUri(element.getAttribute('href') ?? '', 'file:///'),
      );
      mapper.markParts(element, { place: trees.placeOf(helper ?? suite.root) });
    }
    this.markVariables(mapper.root.children, suite.content);
  }

  markScenario(template: Element, scenario: Scenario): void {
    const { mapper, trees } = this;
    const own = { name: `scenario "${brief(scenario.label, 80)}"`, place: trees.placeOf(scenario.element) };
    mapper.markParts(template, own);
    mapper.mark(xsltChildren(template, 'message')[0], { ...own, role: 'start' });
    this.markParams(template, scenario);
    const inherited = scenarioPath(scenario).flatMap(({ content }) => content);
    const [call, context] = ['call', 'context'].map((name) => inherited.findLast((each) => each.localName === name));
    const result = variableNamed(template, ours('result'));
    const body = xsltChildren(template, 'element').flatMap(({ children }) => children);
    this.markVariables(body, scenario.content, [own]);
    const contextVariable = variableNamed(template, ours('context'));
    if (context && contextVariable)
      this.markValue(contextVariable, context, [own], call ? 'start' : 'part', 'x:context');
    const entry = call ?? context;
    if (!result || !entry) return;
    const invoking = { name: entry.nodeName, place: trees.extentOf(entry), outer: [own] };
    mapper.markParts(result, invoking);
    mapper.mark(result, { ...invoking, role: 'part', variable: 'x:result' });
    const params = inherited
      .filter((each) => each.localName === entry.localName)
      .flatMap(({ children }) => children)
      .filter((each) => xspecName(each) === 'param');
    for (const variable of xsltChildren(result, 'variable')) {
      const select = variable.getAttribute('select')?.replace(/^\$\S+-doc ! \( (.*) \)$/s, '$1');
      const param = params.findLast((each) => each.hasAttribute('select') && each.getAttribute('select') === select);
      if (param) this.markValue(variable, param, [own], 'part');
    }
    mapper.mark(
      result.children.find((each) => xsltName(each) !== 'variable'),
      { ...invoking, role: 'start' },
    );
  }

  markExpect(template: Element, expect: Element, id: string, scenario: Scenario): void {
    const { mapper, trees } = this;
    const label = labelOf(expect) || announcementOf(template).replace(/^PENDING: (\(.*?\) )?/, '');
    const own = { name: `expect "${brief(label, 80)}"`, place: trees.extentOf(expect) };
    mapper.markParts(template, own);
    this.markParams(template, scenario);
    const [tested, verdict, items] = ['test-result', 'successful', 'test-items'].map((name) =>
      variableNamed(template, INTERNAL + name),
    );
    const expression =
      tested &&
      elementsIn(tested)
        .find((each) => xsltName(each) === 'sequence')
        ?.getAttribute('select');
    const subject = items ? `${INTERNAL}test-items` : ours('result');
    const checking = {
      ...own,
      test: expression ? { expression } : undefined,
      focus: subject,
    };
    mapper.mark(tested ?? verdict, { ...checking, role: 'start' });
    const text = stringLiteral([...scenarioPath(scenario).map((each) => each.label), label].join(' › '));
    const isComparison =
      verdict && elementsIn(verdict).some((each) => /\}deep-equal\(/.test(each.getAttribute('select') ?? ''));
    const failing = xsltChildren(template, 'if')[0]?.firstElementChild;
    mapper.mark(failing, { ...checking, role: 'finding', finding: { key: id, text, isComparison } });
    // The report names each expectation by its id, also one that is pending.
    mapper.mark(template, { ...own, id, role: 'part' });
  }

  /** The variables of outer scenarios and the result come as parameters. */
  private markParams(template: Element, scenario: Scenario): void {
    const declared = scenarioPath(scenario).flatMap(({ content }) => content);
    for (const param of xsltChildren(template, 'param')) {
      const name = param.getAttribute('name') ?? '';
      const source = declared.findLast((each) => isVariable(each) && expandedNameOf(each) === name);
      const variable = source?.getAttribute('name') ?? name.replace(ours(''), 'x:');
      this.mapper.mark(param, { role: 'part', variable, place: this.trees.placeOf(source ?? scenario.element) });
    }
  }

  private markVariables(code: Element[], content: Element[], outer?: NamedPlace[]): void {
    const waiting = content.filter(isVariable);
    for (const variable of code.filter((each) => ['variable', 'param'].includes(xsltName(each) ?? ''))) {
      const at = waiting.findIndex((each) => expandedNameOf(each) === variable.getAttribute('name'));
      for (const source of at < 0 ? [] : waiting.splice(at, 1))
        this.markValue(variable, source, outer, 'start', source.getAttribute('name') ?? undefined);
    }
  }

  /** The content of a value is built by a variable just before it. */
  private markValue(
    variable: Element,
    source: Element,
    outer: NamedPlace[] | undefined,
    role: Authored['role'],
    name?: string,
  ): void {
    const label = source.getAttribute('name');
    const own = { name: `${source.nodeName}${label ? ` $${label}` : ''}`, place: this.trees.extentOf(source), outer };
    const before = variable.previousElementSibling;
    if (before && variable.getAttribute('select')?.startsWith(`$${before.getAttribute('name')} !`))
      this.mapper.markParts(before, own);
    this.mapper.mark(variable, { ...own, role, variable: name });
  }
}

function isVariable(element: Element): boolean {
  return element.localName === 'variable' || element.localName === 'param';
}
