import type { Failure } from '../../engine/engine';
import { failureOf } from '../../engine/java/job';
import type { Fields, Message } from '../../engine/java/wire';
import { Tokens } from '../../inputs/tokens';
import { Problem } from '../../problem';
import { type TreeText, treeText } from './tree-text';

/** A package as one JVM of the build has compiled it. */
export interface CompiledPackage {
  /** The main module comes first. `importer` is the index of the module that names this one by `href`. */
  modules: { systemId?: string; importer: number; href?: string }[];
  /** The modules' texts, once they have been fetched. */
  texts?: Promise<TreeText[]>;
}

/** What the agent of one JVM has told so far. */
export interface Peer {
  send(kind: string, id: number, fields?: Fields): void;
  packages: Map<number, CompiledPackage>;
  /** The jars of each Saxon in the JVM, by the id of its watcher. */
  saxons: Map<number, string[]>;
}

/** `interrupted` is for a transformation that failed only because another did, such as the one that it writes to. */
export type OriginalState = 'done' | 'failed' | 'interrupted' | 'running';

/** A transformation that waits in the build until it is released. watcher/Offer.java is the other end. */
export class Held {
  readonly saxonJars: string[];
  /** The stylesheet's own package, then those that it uses, and then those of its passes. */
  packages: CompiledPackage[] = [];
  readonly usedPackages: CompiledPackage[];
  outcome: OriginalState = 'running';
  /** Whether it was still running when it was offered. It then goes on until it has ended, and only waits there. */
  readonly isEarly: boolean;
  /** Why it cannot be copied, if it cannot. */
  readonly obstacle?: 'compiled' | 'memory' | 'stream';
  readonly milliseconds: number;
  /** The source's URI. It is empty if the source has none, and absent if there is no source. */
  readonly source?: string;
  /** The stamp of the source's root; see `SourceMap`. */
  readonly sourceStamp?: string;
  readonly hasMessages: boolean;
  /** Its messages, if they were noted. `module` and `line` are those of the `xsl:message`. */
  readonly messages: Failure[] = [];
  failure?: Failure;
  /** Whether the build has been let go on, or its JVM has ended. */
  isOver = false;
  private readonly id: number;
  private readonly waiting: { resolve(answer: Message): void; reject(problem: Problem): void }[] = [];

  constructor(
    private readonly peer: Peer,
    offer: Message,
  ) {
    this.id = offer.id;
    this.saxonJars = peer.saxons.get(Number(offer.text('watcher'))) ?? [];
    this.readState(offer);
    this.isEarly = this.outcome === 'running';
    this.usedPackages = this.packages.slice(1, Number(offer.text('ownPackages')));
    this.obstacle = offer.optional('obstacle') as Held['obstacle'];
    this.milliseconds = Number(offer.text('micros')) / 1000;
    this.source = offer.optional('source');
    this.sourceStamp = offer.optional('sourceStamp');
    this.hasMessages = offer.isSet('hasMessages');
    for (const noted = new Tokens(offer.text('messages')); noted.hasNext; ) {
      this.messages.push({ message: noted.text(), module: noted.optional(), line: noted.number() });
    }
  }

  /** Learns how far one that was running has come, after giving it so many milliseconds to end. */
  async update(milliseconds: number): Promise<void> {
    if (this.outcome !== 'running') return;
    // If its JVM is gone, there is nothing more to learn.
    await this.send('update', { milliseconds }).then(
      (state) => this.readState(state),
      () => undefined,
    );
  }

  /** Puts a question to watcher/Questions.java. Rejects with a `Problem` whose message completes "…, because". */
  async ask(question: string): Promise<string> {
    return (await this.send('question', { question })).text('answer');
  }

  textsOf(compiled: CompiledPackage): Promise<TreeText[]> {
    compiled.texts ??= this.ask(Tokens.of('modules', this.packages.indexOf(compiled))).then((answer) =>
      new Tokens(answer).rest().map((tree = '') => treeText(new Tokens(tree))),
    );
    return compiled.texts;
  }

  receive(reply: Message): void {
    const asker = this.waiting.shift();
    if (reply.kind === 'answer') asker?.resolve(reply);
    else asker?.reject(new Problem(reply.text('message')));
  }

  /**
   * Lets the build go on. One that is `debugged` is never offered again, and one whose early copy was `lost` is offered
   * at its end. With `ignoredAt`, its stylesheet's successes are not offered again at that revision.
   */
  release({ as, ignoredAt }: { as?: 'debugged' | 'lost'; ignoredAt?: number }): void {
    if (!this.isOver) this.peer.send('release', this.id, { as, ignoredAt });
    this.end();
  }

  end(): void {
    this.isOver = true;
    for (const asker of this.waiting.splice(0)) asker.reject(gone());
  }

  private readState(state: Message): void {
    this.outcome = state.text('state') as OriginalState;
    this.packages = new Tokens(state.text('packages'))
      .rest()
      .map((id) => this.peer.packages.get(Number(id)) as CompiledPackage);
    if (state.optional('message') !== undefined) this.failure = failureOf(state);
  }

  private send(kind: 'question' | 'update', fields: Fields): Promise<Message> {
    if (this.isOver) return Promise.reject(gone());
    this.peer.send(kind, this.id, fields);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }
}

const gone = (): Problem => new Problem('the build has gone on without it, or has ended');
