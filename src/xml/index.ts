export { defaultCatalogs } from './catalog/system-catalogs';
export type { Conventions } from './conventions';
export { isKnownEncoding } from './encoding/charsets';
export { decodeText, startsWithMarkup } from './encoding/decode';
export { decodeXml } from './encoding/decode-xml';
export { canEncode, encodeText, replaceUnencodable } from './encoding/encode';
export { formatCount } from './limits';
export { normalizeLineEnds, placeAfter } from './lines';
export { type LoadedText, type LoadedTree, type UnparsedEntity, XmlLoader, type XmlLoaderOptions } from './loader';
export { SILENT, type XmlLog } from './log';
export { absoluteUri, fileKey, fileToUri, isFileUri, isJarUri, uriToFile } from './paths';
export {
  displayUri,
  fileAmong,
  fileExists,
  fileQuestion,
  holdAsFile,
  isFolder,
  missingFileAmong,
  NotFound,
  readBytes,
} from './read-bytes';
export type { ElementPlace, PlacedElement } from './sinks/element-place';
export type { AttributeName } from './syntax/dtd/dtd';
