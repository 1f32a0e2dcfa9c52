import { documentParams } from '../../launch/read-launch';
import type { Program } from '../../program/program';
import { fileToUri } from '../../xml';
import type { LaunchContext } from './launch-context';
import { namespaceMismatch } from './namespace-mismatch';

export interface Inputs {
  /** Set for a source in XML. */
  sourceUri?: string;
  /** Set for a source in JSON that the run is to parse. */
  sourceJson?: string;
}

/** Reads the source and the parameters that are documents, and warns of what is likely to surprise. Throws a `Problem`. */
export function readInputs({ config, documents, host }: LaunchContext, { outline, table }: Program): Inputs {
  for (const file of documentParams(config.params)) documents.read(fileToUri(file));
  if (config.xml === undefined) return {};
  const sourceUri = fileToUri(config.xml);
  const json = documents.readJson(sourceUri);
  if (json !== undefined && !outline.parsesSourceAsJson) return { sourceJson: json };
  if (json !== undefined) {
    documents.loader.follow({ textDocument: { uri: sourceUri, text: json } });
    host.log('The source is a document that holds the JSON as text, because the stylesheet calls json-to-xml() on it');
    return {};
  }
  const source = documents.read(sourceUri);
  if (source.unexpandedInclude) {
    host.warn(
      'The source has an xi:include, which is left as it is. To expand it, set "xinclude" to true',
      source.unexpandedInclude,
    );
  }
  const mismatch = namespaceMismatch(table, () => documents.loader.leadingNames(source.uri, source.text));
  if (mismatch) host.warn(mismatch.message, mismatch.place);
  return { sourceUri };
}
