import { encodeResult } from '../../engine/encode-result';
import type { Effect, ResultFormat } from '../../engine/engine';
import type { Prepared } from '../../launchers/file/launcher';
import { Problem } from '../../problem';
import { resultFormat } from '../../session/outputs';
import type { Execution } from '../../transformation/replay/execution';
import { absoluteUri } from '../../xml';

/** The principal result, or with a URI, a result document. The text is as the user gets to see it. */
export interface Result {
  uri?: string;
  text: string;
}

/** Takes what a side run gives, in place of the user's files. */
export class ResultCollector {
  private readonly documents: Result[] = [];

  constructor(private readonly prepared: Prepared) {}

  readonly effect = (effect: Effect): void => {
    if (effect.kind !== 'document') return;
    const uri = absoluteUri(effect.uri, this.prepared.setup.baseOutputUri);
    this.documents.push({ uri, text: shown(effect.text, { encoding: effect.encoding, ...effect.format }, true) });
  };

  /** Lets the run end. Gives its results, the principal one first, or else why it failed. */
  async finish(execution: Execution): Promise<Result[] | string> {
    const halt = await execution.proceed(() => ({ probes: [] }));
    if (halt.kind !== 'ended') return 'its recursion seems endless';
    const { error, result = '' } = halt.ending;
    if (error) return new Problem(error.message, error).describe();
    const isFile = this.prepared.config.output !== undefined;
    return [{ text: shown(result, resultFormat(halt.ending, this.prepared), isFile) }, ...this.documents];
  }
}

/** Editors hide a file's byte order mark. */
function shown(serialized: string, format: ResultFormat, isFile: boolean): string {
  try {
    const { text } = encodeResult(serialized, format);
    return isFile ? text.replace(/^\ufeff/, '') : text;
  } catch (error) {
    if (error instanceof Problem) return serialized;
    throw error;
  }
}
