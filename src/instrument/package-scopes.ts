import type { Element } from 'slimdom';
import { expandedNameOf, isStatic, namespacesAt, tokensOf, xsltChildren, xsltName } from '../stylesheet/dom';
import type { Package } from '../stylesheet/packages';
import { expandName, localNameOf, uriOf } from '../xpath/names';
import { modeName } from './calls';
import type { PackageScope } from './probe-table';
import { arityOf, functionKey } from './signatures';

/** What the code of each package can name. `globals` has the declarations of `ProbeTable.globals`, in their order. */
export function packageScopes(packages: Package[], globals: Element[]): PackageScope[] {
  return packages.map((own) => {
    const visible = visibleIn(own, packages, []);
    const ofKind = (...kinds: string[]): Component[] =>
      visible.filter(({ element }) => kinds.includes(element.localName));
    const variables = ofKind('variable', 'param').map(({ element }) => element);
    const byName = new Map(variables.map((element) => [expandedNameOf(element), globals.indexOf(element)]));
    const modes: PackageScope['modes'] = {};
    const usedModes: PackageScope['usedModes'] = {};
    for (const { element, home } of ofKind('mode')) {
      const name = modeName(element.getAttribute('name') ?? '#unnamed', element);
      const attributes = Object.fromEntries(element.attributes.map((each) => [each.name, each.value.trim()]));
      if (home === own) modes[name] = { ...modes[name], ...attributes };
      else usedModes[name] = home.number;
    }
    const functions = Object.fromEntries(
      ofKind('function').map(({ element, home }) => [functionKey(element), home.number]),
    );
    return { globals: [...byName.values()].filter((index) => index >= 0), functions, modes, usedModes };
  });
}

interface Component {
  element: Element;
  home: Package;
  /** The visibility in the package that declares or accepts the component, which need not be `home`. */
  visibility: string;
}

/**
 * The components that a package can see: those that it accepts from the packages it uses, and then its own. `users` is
 * the chain of packages that led here, which stops the recursion at a cycle.
 */
function visibleIn(own: Package, packages: Package[], users: Package[]): Component[] {
  const accepted = own.uses.flatMap(({ element: use, number }) => {
    const used = packages[number] as Package;
    const offered = users.includes(used) ? [] : visibleIn(used, packages, [...users, own]).filter(isOpen);
    return offered.map((each) => ({ ...each, visibility: visibilityAs(each.element, xsltChildren(use, 'accept')) }));
  });
  const exposes = xsltChildren(own.root, 'expose');
  const declared = own.declarations
    .filter(({ element }) => xsltName(element))
    .map(({ element }) => ({
      element,
      home: own,
      visibility: element.getAttribute('visibility')?.trim() ?? visibilityAs(element, exposes),
    }));
  return [...accepted.filter(({ visibility }) => visibility !== 'hidden'), ...declared];
}

/** XSLT 3.0, 3.5.3: the visibility that these `xsl:expose` or `xsl:accept` rules leave a component with. */
function visibilityAs(element: Element, rules: Element[]): string {
  if (element.localName === 'param') return isStatic(element) ? 'private' : 'public';
  return visibilityBy(rules, element)?.trim() ?? 'private';
}

function isOpen({ visibility }: Component): boolean {
  return ['public', 'final', 'abstract'].includes(visibility);
}

/** The visibility that the most specific `xsl:expose` or `xsl:accept` gives. Among equals, the last one wins. */
function visibilityBy(rules: Element[], component: Element): string | null | undefined {
  if (!component.hasAttribute('name')) return undefined;
  const name = expandedNameOf(component);
  const specificity = (token: string, rule: Element): number => {
    if (token === '*') return 0;
    if (token.startsWith('*:')) return token.slice(2) === localNameOf(name) ? 1 : -1;
    const [written = '', arity = arityOf(component)] = token.split('#');
    const wanted = expandName(written, namespacesAt(rule));
    if (wanted.endsWith('*')) return uriOf(wanted) === uriOf(name) ? 1 : -1;
    return wanted === name && Number(arity) === arityOf(component) ? 2 : -1;
  };
  const ranked = rules
    .filter((rule) => ['*', component.localName].includes(rule.getAttribute('component')?.trim() ?? ''))
    .flatMap((rule) => tokensOf(rule.getAttribute('names')).map((token) => ({ rule, rank: specificity(token, rule) })));
  const best = ranked.filter(({ rank }) => rank >= 0).sort((a, b) => a.rank - b.rank);
  return best.at(-1)?.rule.getAttribute('visibility');
}
