import fs from 'node:fs';
import { isFile } from '../../files';
import { packagePath } from '../../package-path';
import { type Place, Problem } from '../../problem';
import { fileToUri, isFileUri, uriToFile, type XmlLoader } from '../../xml';

export interface UnresolvedReferences {
  message: string;
  place: Place;
  /** Defaults that let the run finish: at a keyref, the stylesheets of old toolkits read a file that is not there. */
  params: Record<string, string>;
}

const HEAD_BYTES = 4096;
const SIGN_OF_DITA = /<!DOCTYPE[^>]*DITA|topic\/topic |DITAArchVersion|urn:oasis:names:tc:dita/;
const SIGN_OF_PREPROCESSING = /<\?(workdir|path2project)| xtrf=/;

/** For a DITA topic that has not been preprocessed and needs to be. Of any other file, only the start is read. */
export function unresolvedReferenceWarning(xmlUri: string, loader: XmlLoader): UnresolvedReferences | undefined {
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
    return {
      message: `This DITA file has ${counts.join(' and ')}, so the result will differ from the build's. Add "ditaOt" to the launch configuration to preprocess it.`,
      place: { file, line, column },
      params: { 'KEYREF-FILE': fileToUri(packagePath('src', 'launchers', 'dita', 'no-keys.xml')) },
    };
  } catch (error) {
    // The run reports a file that cannot be read.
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
