import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Offer, OfferedItem } from '../offer';
import { reportRun, sourceOfCompiled } from './report';

/** The options of `SaxonJS.transform` that decide its result. */
interface TransformOptions {
  stylesheetFileName?: string;
  stylesheetLocation?: string;
  stylesheetText?: string;
  stylesheetInternal?: object;
  sourceFileName?: string;
  sourceLocation?: string;
  sourceText?: string;
  sourceNode?: object;
  sourceBaseURI?: string;
  sourceType?: string;
  stylesheetParams?: Record<string, unknown>;
  initialTemplate?: string;
  initialMode?: string;
  baseOutputURI?: string;
  destination?: string;
  documentPool?: Record<string, object>;
  [other: string]: unknown;
}

interface SaxonJsApi {
  transform(options: TransformOptions, execution?: string): unknown;
  serialize(value: unknown, options?: object): string;
}

/** The options that start a run in a way that a launch cannot. */
const UNRECORDED = ['initialFunction', 'initialSelection', 'globalContextItem', 'templateParams', 'tunnelParams'];

/** Reports each call of `SaxonJS.transform`. */
export function recordTransforms(saxon: SaxonJsApi): void {
  const { transform } = saxon;
  saxon.transform = function (this: unknown, given, ...rest) {
    const [started, options] = [Date.now(), { ...given }];
    const report = (outcome: () => Partial<Offer>, hasFailed: boolean): void =>
      reportRun(stylesheetOf(options), started, hasFailed, () => ({ ...inputsOf(options, saxon), ...outcome() }));
    const succeeded = (output: unknown): unknown => {
      report(() => ({ result: resultOf(output as { principalResult?: unknown }, options, saxon) }), false);
      return output;
    };
    const failed = (error: unknown): never => {
      report(() => ({ error: (error as Error)?.message ?? String(error) }), true);
      throw error;
    };
    let output: unknown;
    try {
      output = transform.call(this, given, ...rest);
    } catch (error) {
      failed(error);
    }
    return output instanceof Promise ? output.then(succeeded, failed) : succeeded(output);
  };
}

function stylesheetOf({
  stylesheetFileName,
  stylesheetLocation,
  stylesheetText,
  stylesheetInternal,
}: TransformOptions): string | undefined {
  const required =
    stylesheetInternal && Object.values(require.cache).find((each) => each?.exports === stylesheetInternal);
  const named = stylesheetFileName ?? stylesheetLocation ?? required?.filename;
  const file = named && (named.startsWith('file:') ? fileURLToPath(named) : path.resolve(named));
  return sourceOfCompiled({ file, text: stylesheetText });
}

function inputsOf(options: TransformOptions, saxon: SaxonJsApi): Partial<Offer> {
  const { sourceFileName, sourceLocation, sourceText, sourceNode, sourceBaseURI, initialTemplate, initialMode } =
    options;
  const serialized = (node: object): string => saxon.serialize(node, { method: 'xml' });
  const itemOf = (value: unknown): OfferedItem => {
    if (typeof value === 'string') return { type: 'untypedAtomic', value };
    if (typeof value === 'boolean') return { type: 'boolean', value: String(value) };
    if (typeof value === 'number') return { type: 'double', value: String(value).replace('Infinity', 'INF') };
    const kind = (value as { nodeType?: number }).nodeType;
    if (kind !== 1 && kind !== 9) return { unrecorded: 'a JavaScript object' };
    return { document: { text: serialized(value as object) }, path: kind === 1 ? '/*' : '' };
  };
  const [uri, text] = [sourceFileName ?? sourceLocation, sourceNode ? serialized(sourceNode) : sourceText];
  const params = Object.entries(options.stylesheetParams ?? {});
  const unrecorded = UNRECORDED.find((name) => options[name] !== undefined);
  return {
    ...{ initialTemplate, initialMode, output: options.baseOutputURI },
    source: uri
      ? { uri }
      : text === undefined
        ? undefined
        : { uri: sourceBaseURI ?? (options.sourceType === 'json' ? 'source.json' : undefined), text },
    params: Object.fromEntries(params.map(([name, value]) => [name, [value ?? []].flat().map(itemOf)])),
    resolved: Object.entries(options.documentPool ?? {}).map(([href, node]) => ({
      href,
      document: { text: serialized(node) },
    })),
    obstacle: unrecorded && `the option ${unrecorded} of SaxonJS.transform is not recorded`,
  };
}

function resultOf(
  { principalResult }: { principalResult?: unknown },
  options: TransformOptions,
  saxon: SaxonJsApi,
): Offer['result'] {
  if (options.destination === 'file') return options.baseOutputURI ? { uri: options.baseOutputURI } : undefined;
  if (options.destination === 'serialized') return { text: String(principalResult ?? '') };
  const isNode = (principalResult as { nodeType?: number } | undefined)?.nodeType !== undefined;
  return isNode ? { text: saxon.serialize(principalResult, { method: 'xml' }), isTree: true } : undefined;
}
