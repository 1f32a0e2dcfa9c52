import { fileToUri, isFileUri, type LoadedTree, uriToFile, XmlLoader } from '../../xml';

/** Toolkits write a file as a path or as a URI, by version. Undefined for a URI of anything else. */
export function toPath(pathOrUri: string): string | undefined {
  if (isFileUri(pathOrUri)) return uriToFile(pathOrUri);
  return /^[a-z][a-z0-9+.-]+:/i.test(pathOrUri) ? undefined : pathOrUri;
}

/** For the toolkit's own files, which mean the same without their DTDs. */
export function readXml(file: string): LoadedTree['document'] {
  return new XmlLoader({ catalogs: [], log: { warn: () => {}, trace: () => {} } }).loadTree(fileToUri(file)).document;
}
