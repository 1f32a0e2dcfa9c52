// The settings of Saxon's configuration file that concern us, as we read the documents and packages in Saxon's place.
import type { Element } from 'slimdom';
import { elementsIn, isYes } from '../../stylesheet/dom';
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

/** The packages that have a source file, under the names given here. Of several with one name, the highest priority wins. */
export function packagesIn(file: string | undefined, loader: XmlLoader): OfferedPackage[] {
  const listed = settingsNamed('package', file, loader).map((element) => ({
    location: element.getAttribute('sourceLocation'),
    name: element.getAttribute('name') ?? undefined,
    version: element.getAttribute('version') ?? undefined,
    priority: Number(element.getAttribute('priority') ?? Number.NEGATIVE_INFINITY),
  }));
  return listed.flatMap(({ location, name, version, priority }) => {
    const isOutranked = listed.some((other) => other.name === name && other.priority > priority);
    return location === null || isOutranked
      ? []
      : { uri: absoluteUri(location, fileToUri(file as string)), name, version };
  });
}
