import type { LaunchConfig } from '../../launch/config';
import { packagePath } from '../../package-path';
import { type Place, unlessProblem } from '../../problem';
import { fileToUri, readBytes, type XmlLoader } from '../../xml';
import { KEY_LIST_PARAM, lacksKeyList } from './key-list';

export interface UnresolvedReferences {
  message: string;
  place: Place;
  /** Default parameters that let the run finish: at a keyref, old toolkits' stylesheets read a file that is missing. */
  params: Record<string, string>;
}

const HEAD_BYTES = 4096;
const SIGN_OF_DITA = /<!DOCTYPE[^>]*DITA|topic\/topic |DITAArchVersion|urn:oasis:names:tc:dita/;
const SIGN_OF_PREPROCESSING = /<\?(workdir|path2project)| xtrf=/;

/**
 * The warning for a DITA topic that needs preprocessing and has not had it.
 * `modules` are the files of the stylesheet, and `params` are the launch's.
 */
export function unresolvedReferenceWarning(
  xmlUri: string,
  loader: XmlLoader,
  modules: string[],
  params: LaunchConfig['params'],
): UnresolvedReferences | undefined {
  // Without its zero bytes, UTF-16 markup reads as ASCII.
  const head = readBytes(loader.inputs, xmlUri).bytes.toString('latin1', 0, HEAD_BYTES).replaceAll('\0', '');
  if (SIGN_OF_PREPROCESSING.test(head)) return undefined;
  if (!/\.dita(map)?$/i.test(xmlUri) && !SIGN_OF_DITA.test(head)) return undefined;
  try {
    const tree = loader.loadTree(xmlUri);
    const references = tree.document
      .getElementsByTagName('*')
      .flatMap((element) =>
        ['conref', 'conkeyref', 'keyref']
          .filter((name) => element.getAttribute(name))
          .map((name) => ({ element, name })),
      );
    const [first] = references;
    if (!first) return undefined;
    const counts = [...new Set(references.map(({ name }) => name))].map((kind) => {
      const count = references.filter(({ name }) => name === kind).length;
      return `${count} unresolved ${kind}${count === 1 ? '' : 's'}`;
    });
    const { file, line, column } = tree.placeOf(first.element);
    const message = `This DITA file has ${counts.join(' and ')}, so the result will differ from the build's. Add "ditaOt" to the launch configuration to preprocess it.`;
    const place = { file, line, column };
    if (!lacksKeyList(modules, params)) return { message, place, params: {} };
    return {
      message: `${message} Until then, $${KEY_LIST_PARAM} is set to an empty list of keys, as the toolkit's own list is missing.`,
      place,
      params: { [KEY_LIST_PARAM]: fileToUri(packagePath('src', 'launchers', 'dita', 'no-keys.xml')) },
    };
  } catch (error) {
    // An unreadable file needs no warning here, because the run reports it.
    return unlessProblem(error);
  }
}
