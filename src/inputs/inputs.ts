import { Problem } from '../problem';
import type { TokenValue } from './tokens';
import { Tokens } from './tokens';

/** The bytes of a file, or any other answer as `Tokens`. */
export type Input = Buffer | string;

/** Inputs by their question, which is `Tokens` too, such as `file` and a URI, or `variable` and a name. */
export type InputTable = Map<string, Input>;

/**
 * All that a transformation gets from outside: files, the clock, variables, and the answers of extension functions.
 * Each is fetched at its first use and never again, so every run of the transformation sees the same world.
 */
export class Inputs {
  /** What has been asked through this object, in that order. */
  readonly used: InputTable = new Map();
  /** Called when an input is first used. */
  onUsed: (question: string, input: Input) => void = () => undefined;
  private readonly watchers = new Set<InputTable>();

  /** Inputs that are `isSealed` have only what is `known`, and fetch nothing. */
  constructor(
    private readonly known: InputTable = new Map(),
    readonly isSealed = false,
  ) {}

  /** The same inputs, for reads that are not the run's own and so do not count as `used`. */
  aside(): Inputs {
    return new Inputs(this.known, this.isSealed);
  }

  /** Whether any question of this kind has an answer. */
  has(kind: string): boolean {
    return [...this.known.keys()].some((question) => question.startsWith(Tokens.of(kind)));
  }

  find(question: string): Input | undefined {
    const input = this.known.get(question);
    return input === undefined ? undefined : this.keep(question, input);
  }

  /** Sets an input. Only one that is still growing, such as the list of a running build's passes, is set twice. */
  keep<Kept extends Input>(question: string, input: Kept): Kept {
    const isNew = !this.used.has(question);
    for (const table of [this.known, this.used, ...this.watchers]) table.set(question, input);
    if (isNew) this.onUsed(question, input);
    return input;
  }

  /** The known answer, or else what `fetch` gives. Sealed inputs that lack it give `otherwise`, or throw a `Problem`. */
  once<Kept extends Input>(question: string, fetch: () => Kept, otherwise?: Kept): Kept {
    const found = this.find(question) ?? (this.isSealed ? otherwise : this.keep(question, fetch()));
    if (found !== undefined) return found as Kept;
    throw new Problem(`the recording does not have this input: ${new Tokens(question).rest().join(' ')}`);
  }

  async onceFetched(question: string, fetch: () => Promise<string>): Promise<string> {
    const fetched = this.isSealed || this.known.has(question) ? '' : await fetch();
    return this.once(question, () => fetched);
  }

  /** Like `once`, for a list of strings. */
  list(question: string[], fetch: () => TokenValue[], otherwise?: TokenValue[]): string[] {
    const answer = this.once(Tokens.from(question), () => Tokens.from(fetch()), otherwise && Tokens.from(otherwise));
    return new Tokens(answer).rest().filter((token) => token !== undefined);
  }

  /** Does `action`, and also gives the inputs that were asked for meanwhile. */
  async watch<Result>(action: () => Promise<Result>): Promise<[Result, InputTable]> {
    const asked: InputTable = new Map();
    this.watchers.add(asked);
    return [await action().finally(() => this.watchers.delete(asked)), asked];
  }
}
