import fs from 'node:fs';
import { isFile } from '../../files';
import type { LaunchConfig } from '../../launch/config';
import { packagePath } from '../../package-path';
import { type Place, Problem } from '../../problem';
import { fileToUri, isFileUri, uriToFile, type XmlLoader } from '../../xml';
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
 * The warning for a DITA topic that needs preprocessing and has not had it. Of any other file, only the start is read.
 * `modules` are the files of the stylesheet, and `params` are the launch's.
 */
export function unresolvedReferenceWarning(
  xmlUri: string,
  loader: XmlLoader,
  modules: string[],
  params: LaunchConfig['params'],
): UnresolvedReferences | undefined {
  const head = headOf(xmlUri);
  if (!head || SIGN_OF_PREPROCESSING.test(head)) return undefined;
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
    if (error instanceof Problem) return undefined;
    throw error;
  }
}

function headOf(uri: string): string | undefined {
  const file = isFileUri(uri) ? uriToFile(uri) : undefined;
  if (!file || !isFile(file)) return undefined;
  const bytes = Buffer.alloc(HEAD_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(file, 'r');
    // Without its zero bytes, UTF-16 markup reads as ASCII.
    return bytes.toString('latin1', 0, fs.readSync(descriptor, bytes)).replaceAll('\0', '');
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
