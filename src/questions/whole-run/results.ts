import { encodeResult } from '../../engine/encode-result';
import type { Effect, Failure } from '../../engine/engine';
import { STACK_OVERFLOW } from '../../engine/engine';
import type { Execution } from '../../engine/execution';
import { Problem } from '../../problem';
import { resultFormat } from '../../program/outline';
import type { ResultFormat } from '../../stylesheet/output-definitions';
import type { Transformation } from '../../transformation/transformation';
import { absoluteUri } from '../../xml';

/** The principal result, or with a URI, a result document. The text is as the user gets to see it. */
export interface Result {
  uri?: string;
  text: string;
  /** The output method, where the stylesheet or the engine tells it. */
  method?: string;
  encoding?: string;
}

/** A position in a result. `uri` is absent in the principal one. */
export interface ResultPosition {
  uri?: string;
  line: number;
  column: number;
}

export function positionInResult({ uri, text }: Result, offset: number): ResultPosition {
  const lines = text.slice(0, offset).split('\n');
  return { uri, line: lines.length, column: (lines.at(-1) as string).length + 1 };
}

/** Collects the results of a side run in memory, so that the user's files are not written. */
export class ResultCollector {
  private readonly documents: Result[] = [];

  constructor(private readonly transformation: Transformation) {}

  readonly effect = (effect: Effect): void => {
    if (effect.kind !== 'document') return;
    const uri = absoluteUri(effect.uri, this.transformation.setup.baseOutputUri);
    const text = shown(effect.text, { encoding: effect.encoding, ...effect.format }, true);
    this.documents.push({
      uri,
      text,
      method: effect.format?.method,
      encoding: effect.format?.encoding ?? effect.encoding,
    });
  };

  /** Lets the run end. Gives its results, the principal one first, or else its error. */
  async finish(execution: Execution): Promise<Result[] | Failure> {
    const ending = await execution.finish();
    if (!ending) return { message: STACK_OVERFLOW };
    const { error, result = '' } = ending;
    if (error) return error;
    const isFile = this.transformation.output !== undefined;
    const format = resultFormat(ending, this.transformation.programs.main.outline);
    return [
      { text: shown(result, format, isFile), method: format.method, encoding: format.encoding },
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
