import type { Element } from 'slimdom';
import { elementsIn, isYes } from '../../stylesheet/dom';
import { XSPEC } from '../source-language';
import type { SourceTrees } from '../source-trees';

/** A scenario as XSpec runs it: with what its `x:like` elements bring in, and under the id that XSpec gives it. */
export interface Scenario {
  id: string;
  element: Element;
  label: string;
  parent?: Scenario;
  /** Its children in XSpec's namespace. */
  content: Element[];
  scenarios: Scenario[];
  expects: Element[];
}

export const xspecName = (element: Element): string | undefined =>
  element.namespaceURI === XSPEC ? element.localName : undefined;

export function labelOf(element: Element): string {
  const label =
    element.children.find((child) => xspecName(child) === 'label')?.textContent ?? element.getAttribute('label');
  return (label ?? '').replace(/\s+/g, ' ').trim();
}

/** A scenario and those around it, from the outermost in. */
export function scenarioPath(scenario: Scenario): Scenario[] {
  return scenario.parent ? [...scenarioPath(scenario.parent), scenario] : [scenario];
}

export const fullLabelOf = (scenario: Scenario): string =>
  scenarioPath(scenario)
    .map(({ label }) => label)
    .join(' ')
    .trim();

/** An XSpec file with those that it imports. It only tells where the compiler's code comes from, and what there is to run. */
export class Suite {
  readonly descriptions: Element[];
  /** The children of all descriptions. */
  readonly content: Element[];
  readonly scenarios: Scenario[];

  /** Throws a `Problem` if a file cannot be read, or an `x:like` leads nowhere. */
  constructor(
    readonly root: Element,
    readonly trees: SourceTrees,
  ) {
    const descriptions = new Set([root]);
    for (const description of descriptions) {
      if (xspecName(description) !== 'description')
        throw trees.problemAt(description, 'An XSpec file starts with x:description');
      for (const child of description.children)
        if (xspecName(child) === 'import') descriptions.add(trees.follow(child));
    }
    this.descriptions = [...descriptions];
    this.content = this.descriptions.flatMap((description) => this.contentOf(description, []));
    this.scenarios = this.scenariosAmong(this.content);
  }

  /** All scenarios, each before those inside it. */
  get all(): Scenario[] {
    const within = (scenario: Scenario): Scenario[] => [scenario, ...scenario.scenarios.flatMap(within)];
    return this.scenarios.flatMap(within);
  }

  /** The elements of XSpec in all files. */
  get elements(): Element[] {
    return this.descriptions.flatMap((each) => elementsIn(each)).filter(xspecName);
  }

  private scenariosAmong(content: Element[], parent?: Scenario): Scenario[] {
    return content
      .filter((each) => xspecName(each) === 'scenario')
      .map((element, index) => {
        const outer = parent ? scenarioPath(parent).map((each) => each.element) : [];
        if (outer.includes(element))
          throw this.trees.problemAt(element, 'Through x:like, this scenario contains itself');
        const own = this.contentOf(element, [...outer, element]);
        const id = `${parent ? `${parent.id}-` : ''}scenario${index + 1}`;
        const expects = own.filter((each) => /^expect\b/.test(each.localName));
        const scenario: Scenario = {
          id,
          element,
          parent,
          expects,
          label: labelOf(element),
          content: own,
          scenarios: [],
        };
        scenario.scenarios = this.scenariosAmong(own, scenario);
        return scenario;
      });
  }

  private contentOf(parent: Element, open: Element[]): Element[] {
    return parent.children.filter(xspecName).flatMap((child) => {
      if (child.localName === 'pending') return this.contentOf(child, open);
      if (child.localName === 'scenario' && isYes(child.getAttribute('shared'))) return [];
      if (child.localName !== 'like') return child;
      const [liked, other] = this.elements.filter(
        (each) => each.localName === 'scenario' && labelOf(each) === labelOf(child),
      );
      if (!liked || other)
        throw this.trees.problemAt(
          child,
          `${other ? 'Several scenarios have' : 'No scenario has'} the label "${labelOf(child)}"`,
        );
      if (open.includes(liked)) throw this.trees.problemAt(child, 'This x:like leads back to a scenario around it');
      return this.contentOf(liked, [...open, liked]);
    });
  }
}
