import { encodeResult } from '../../engine/encode-result';
import type { Effect, Failure } from '../../engine/engine';
import type { Execution } from '../../engine/execution';
import { Problem } from '../../problem';
import { resultFormat } from '../../program/outline';
import type { ResultFormat } from '../../stylesheet/output-definitions';
import type { Transformation } from '../../transformation/transformation';
import { absoluteUri } from '../../xml';
import { Untraceable } from './untraceable';

/** The principal result, or with a URI, a result document. The text is as the user gets to see it. */
export interface Result {
  uri?: string;
  text: string;
}

/** Collects the results of a side run in memory, so that the user's files are not written. */
export class ResultCollector {
  private readonly documents: Result[] = [];

  constructor(private readonly transformation: Transformation) {}

  readonly effect = (effect: Effect): void => {
    if (effect.kind !== 'document') return;
    const uri = absoluteUri(effect.uri, this.transformation.setup.baseOutputUri);
    this.documents.push({ uri, text: shown(effect.text, { encoding: effect.encoding, ...effect.format }, true) });
  };

  /** Lets the run end. Gives its results, the principal one first, or else its error. */
  async finish(execution: Execution): Promise<Result[] | Failure> {
    const ending = await execution.finish();
    if (!ending) throw new Untraceable('the recursion seems endless');
    const { error, result = '' } = ending;
    if (error) return error;
    const isFile = this.transformation.output !== undefined;
    return [
      { text: shown(result, resultFormat(ending, this.transformation.programs.main.outline), isFile) },
      ...this.documents,
    ];
  }
}

/** A result's text as the user sees it. A file's byte order mark is left out, because editors hide it. */
function shown(serialized: string, format: ResultFormat, isFile: boolean): string {
  try {
    const { text } = encodeResult(serialized, format);
    return isFile ? text.replace(/^\ufeff/, '') : text;
  } catch (error) {
    if (error instanceof Problem) return serialized;
    throw error;
  }
}
