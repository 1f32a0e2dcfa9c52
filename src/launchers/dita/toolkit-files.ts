import { fileToUri, isFileUri, type LoadedTree, uriToFile, XmlLoader } from '../../xml';

/** Turns a path or file URI into a path, as toolkit versions differ in which they write. Other URIs give undefined. */
export function toPath(pathOrUri: string): string | undefined {
  if (isFileUri(pathOrUri)) return uriToFile(pathOrUri);
  return /^[a-z][a-z0-9+.-]+:/i.test(pathOrUri) ? undefined : pathOrUri;
}

/** Reads one of the toolkit's own XML files. It uses no catalogs, as these files mean the same without their DTDs. */
export function readToolkitXml(file: string): LoadedTree['document'] {
  return new XmlLoader().loadTree(fileToUri(file)).document;
}
