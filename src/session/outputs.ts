import { encodeResult } from '../engine/encode-result';
import type { Effect, Ending } from '../engine/engine';
import type { LaunchConfig } from '../launch/config';
import { noteRefusal, whyUnwritable } from '../permissions';
import { Problem } from '../problem';
import type { Log } from '../program/log';
import { resultFormat } from '../program/outline';
import type { RunOutcome } from '../recording/recording';
import type { ResultFormat } from '../stylesheet/output-definitions';
import type { Alteration, Transformation } from '../transformation/transformation';
import { absoluteUri, displayUri, isFileUri, uriToFile } from '../xml';
import { writeResult } from './write-result';

const NAMES_SHOWN = 10;

/** Delivers a transformation's output to the user: messages, result documents and the principal result. */
export class Outputs {
  /** The latest failure to write a result document. It was reported at once, and fails the run at its end. */
  private failure?: Problem;
  /** What the run has given so far. It is kept only if something wants it. */
  private readonly given?: RunOutcome;
  private readonly leaked = new Set<string>();
  private readonly messages: string[] = [];
  /** The messages of the run whose place this one has taken, the last one first. As long as they come again, they are not shown. */
  private readonly shownBefore: string[];

  constructor(
    private readonly transformation: Transformation,
    private readonly config: LaunchConfig,
    private readonly log: Log,
    private readonly wrote: (file: string, principal: boolean) => void,
    private readonly report: (problem: Problem) => void,
    before?: Outputs,
  ) {
    this.shownBefore = before?.messages.toReversed() ?? [];
    if (config.record || transformation.onOutcome) this.given = { messages: [], documents: {} };
  }

  outcome(ending: Ending | Problem): RunOutcome | undefined {
    const last =
      ending instanceof Problem ? { error: { code: ending.code, message: ending.message } } : { result: ending.result };
    return this.given && { ...this.given, ...last };
  }

  effect(effect: Effect): void {
    const { original, inputs, setup, altered } = this.transformation;
    if (effect.kind === 'message') this.given?.messages.push(effect.text);
    if (effect.kind === 'document' && this.given)
      this.given.documents[absoluteUri(effect.uri, setup.baseOutputUri)] = effect.text;
    if ((effect.kind === 'message' || (effect.kind === 'trace' && !effect.isFromInspection)) && this.config.debug) {
      this.messages.push(effect.text);
      if (this.shownBefore.pop() === effect.text) return;
      this.shownBefore.length = 0;
    }
    if (original && !(effect.kind === 'message' && original.showsMessage(effect.text))) return;
    if (effect.kind === 'leaked') this.leaked.add(effect.name);
    if (effect.kind === 'leaked' || effect.kind === 'unmatched') return;
    if (effect.kind === 'warning') {
      this.transformation.warnings.report(effect.warning);
      return;
    }
    if (effect.kind !== 'document') {
      const probe = effect.kind === 'message' ? effect.moment?.probe : undefined;
      const place =
        effect.kind === 'trace'
          ? effect.place
          : probe === undefined
            ? undefined
            : this.transformation.programs.probe(probe).place;
      this.log.message(this.transformation.sourceMap.readableMessage(effect.text), place);
      return;
    }
    try {
      const uri = absoluteUri(effect.uri, setup.baseOutputUri);
      if (inputs.isSealed || altered) {
        const cause = altered ? 'an altered run replaces no file' : 'a replay writes no result document';
        this.log.at('log', `Left ${this.log.path(displayUri(uri))} unwritten, as ${cause}`);
        return;
      }
      if (!isFileUri(uri)) throw new Problem(`Cannot write ${uri}: only files can be written`);
      const file = uriToFile(uri);
      const refusal = whyUnwritable(file);
      if (refusal) noteRefusal(`Left ${file} unwritten, because ${refusal}`);
      else this.write(file, encodeResult(effect.text, { encoding: effect.encoding, ...effect.format }).bytes, false);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.failure = error;
      this.report(error);
    }
  }

  /** Writes or shows the principal result. Throws a `Problem` if it or a result document could not be written. */
  result(ending: Ending): void {
    if (this.failure) throw this.failure;
    const { result = '' } = ending;
    const wanted = resultFormat(ending, this.transformation.programs.main.outline);
    const { altered, original } = this.transformation;
    const output = altered ? undefined : this.config.output;
    const { text, bytes } = output ? encodeResult(result, wanted) : this.shown(result, wanted);
    this.log.listReads();
    if (output) this.write(output, bytes, true);
    if (this.leaked.size > 0) this.log.at('log', leakedLine([...this.leaked]));
    // This is logged before the result is printed, because the result may not end with a line feed.
    this.log.at('log', 'Finished');
    if (altered) this.warnOfAlteration(altered.changes);
    // A build has its own standard output.
    if (original) this.log.at('none', text);
    else if (!output && result !== '') this.log.write({ category: 'stdout', text, bytes, isAltered: altered && true });
  }

  private warnOfAlteration(changes: Alteration[]): void {
    const { output, record, isOwnRecording, coverage, profile } = this.config;
    const files = [output, !isOwnRecording && !this.transformation.original && record, coverage, profile].flatMap(
      (file) => (file ? this.log.path(file) : []),
    );
    const by = changes.map(({ name, value }) => `${name} := ${value}`).join(', ');
    const left = files.length > 0 ? `. It is not written to ${files.join(', ')}` : '';
    this.log.write({
      category: 'console',
      text: `Warning: This result is altered by :set ${by}${left}`,
      isWarning: true,
    });
  }

  /** Encodes a result for the console. Plain text that its encoding cannot hold is shown in UTF-8, with a warning. */
  private shown(result: string, format: ResultFormat): ReturnType<typeof encodeResult> {
    try {
      return encodeResult(result, format);
    } catch (error) {
      if (!(error instanceof Problem) || format.method !== 'text') throw error;
      this.log.warn(`${error.message}. It is shown in UTF-8, and writing it to a file would fail`);
      return encodeResult(result, {});
    }
  }

  private write(file: string, bytes: Uint8Array, principal: boolean): void {
    writeResult(file, bytes);
    this.log.at('log', `Wrote ${this.log.path(file)}`);
    this.wrote(file, principal);
  }
}

function leakedLine(names: string[]): string {
  const shown = names.slice(0, NAMES_SHOWN).map((name) => `<${name}>`);
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
  return `No rule matched ${shown.join(', ')}${more}, so a built-in rule copied ${names.length > 1 ? 'their' : 'its'} text`;
}
