// The settings of Saxon's configuration file that concern us, as we read the documents and packages in Saxon's place.

import type { Element } from 'slimdom';
import { elementsIn, expandedNameOf, isYes } from '../../stylesheet/dom';
import type { OfferedPackage } from '../../stylesheet/packages';
import { absoluteUri, fileToUri, type XmlLoader } from '../../xml';

function settingsNamed(name: string, file: string | undefined, loader: XmlLoader): Element[] {
  const root = file === undefined ? null : loader.loadTree(fileToUri(file)).document.documentElement;
  return root ? elementsIn(root).filter(({ localName }) => localName === name) : [];
}

/** Saxon must not expand XInclude itself, as we would not know where those nodes come from. */
export function asksForXInclude(file: string | undefined, loader: XmlLoader): boolean {
  return settingsNamed('global', file, loader).some((each) => isYes(each.getAttribute('xInclude')));
}

/** The packages that have a source file, under the names given here. */
export function packagesIn(file: string | undefined, loader: XmlLoader): OfferedPackage[] {
  const listed = settingsNamed('package', file, loader).flatMap((element): OfferedPackage | [] => {
    const [location, name, version, priority] = ['sourceLocation', 'name', 'version', 'priority'].map(
      (each) => element.getAttribute(each) ?? undefined,
    );
    if (location === undefined) return [];
    const params = element.children
      .filter(({ localName }) => localName === 'withParam')
      .map((each) => [expandedNameOf(each), each.getAttribute('select') ?? '()']);
    return {
      ...{ uri: absoluteUri(location, fileToUri(file as string)), name, version },
      priority: priority === undefined ? undefined : Number(priority),
      params: Object.fromEntries(params),
    };
  });
  // Of two with one version, the one with the lower priority is never taken, and so is not read.
  const rank = ({ priority = Number.NEGATIVE_INFINITY }: OfferedPackage): number => priority;
  return listed.filter(
    (each) =>
      !listed.some((other) => other.name === each.name && other.version === each.version && rank(other) > rank(each)),
  );
}
