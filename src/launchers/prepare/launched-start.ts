import type { RunSetup } from '../../engine/engine';
import { nearMiss } from '../../launch/attribute-group';
import { documentParams } from '../../launch/read-launch';
import { Problem } from '../../problem';
import { INITIAL_TEMPLATE } from '../../program/compiler';
import type { Program } from '../../program/program';
import { fileToUri } from '../../xml';
import { localNameOf } from '../../xpath/names';
import type { LaunchContext } from './launch-context';
import { namespaceMismatch } from './namespace-mismatch';
import { launchName, paramExpressions } from './params';

export interface Start {
  start: Partial<RunSetup>;
  /** Why the run cannot start. It waits until after the compile, as a static error may be its cause. */
  problem?: Problem;
}

/** How the launch attributes start a run: its source, its parameters and its first template. Throws a `Problem`. */
export function launchedStart(context: LaunchContext, program: Program): Start {
  const { config, host, documents, request } = context;
  const { outline } = program;
  const source = readSource(context, program);
  const moduleFiles = outline.modules.map(({ file }) => file);
  const warning = source.sourceUri ? request.checkSource?.(source.sourceUri, documents.loader, moduleFiles) : undefined;
  if (warning) host.warn(warning.message, warning.place);
  for (const name of Object.keys(paramExpressions(request.userParams ?? config.params, outline.namespaces))) {
    if (name in outline.params) continue;
    const [given, ...known] = [name, ...Object.keys(outline.params)].map((each) => each.replace('Q{}', ''));
    const meant = nearMiss(given as string, known) ?? known.find((each) => localNameOf(each) === localNameOf(name));
    host.warn(
      `The stylesheet has no parameter ${given}; its value is not used${meant ? `. Did you mean ${meant}?` : ''}`,
    );
  }
  const named = (attribute: 'initialTemplate' | 'initialMode'): string | undefined =>
    config[attribute] && launchName(config[attribute], attribute, outline.namespaces);
  const sourceUri = config.xml === undefined ? undefined : fileToUri(config.xml);
  const { inputs } = request;
  // A recording keeps these parameters, as they name files of the machine that made it.
  const [added = '{}'] =
    warning || inputs.isSealed ? inputs.list(['addedParams'], () => [JSON.stringify(warning?.params)], []) : [];
  const params = [JSON.parse(added), config.params].flatMap((each) =>
    Object.entries(paramExpressions(each, outline.namespaces)),
  );
  const start = {
    sourceUri,
    sourceJson: source.sourceJson,
    params: Object.fromEntries(params.filter(([name]) => !outline.params[name])),
    staticParams: Object.fromEntries(params.filter(([name]) => outline.params[name])),
    initialTemplate: named('initialTemplate') ?? (sourceUri ? undefined : INITIAL_TEMPLATE),
    initialMode: named('initialMode'),
  };
  if (sourceUri || config.initialTemplate || outline.templateNames.includes(INITIAL_TEMPLATE)) return { start };
  const advice = 'Name a source document in "xml" or a template in "initialTemplate"';
  const message = `Nothing to start with: the stylesheet has no xsl:initial-template. ${advice}.`;
  return { start, problem: new Problem(message, { code: 'XTDE0040', blame: 'configuration' }) };
}

/** Reads the source and the parameters that are documents, and warns of what is likely to surprise. Throws a `Problem`. */
function readSource(
  { config, documents, host }: LaunchContext,
  { outline, table }: Program,
): Pick<RunSetup, 'sourceUri' | 'sourceJson'> {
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
