import type { Failure } from '../../engine/engine';
import { failureOf } from '../../engine/java/job';
import type { Fields, Message } from '../../engine/java/wire';
import { Inputs } from '../../inputs/inputs';
import { Tokens } from '../../inputs/tokens';
import { Problem } from '../../problem';
import type { Original, Transformation } from '../../transformation/transformation';
import type { TransformationRequest } from '../prepare/request';
import type { CompiledPackage, CopyServices, Offered, OriginalState } from './offered';
import { sourceFileOf } from './original';
import { type TreeText, treeText } from './tree-text';

const OBSTACLES: Record<string, string> = {
  compiled: 'the build loads its stylesheet in compiled form',
  memory: "the build's JVM had too little memory to keep its inputs",
  stream: 'its source is streamed, and cannot be read again',
};

/** What the agent of one JVM has told so far. */
export interface Peer {
  send(kind: string, id: number, fields?: Fields): void;
  packages: Map<number, CompiledPackage>;
  /** The jars of each Saxon in the JVM, by the id of its watcher. */
  saxons: Map<number, string[]>;
}

/** A transformation of a Saxon that the agent watches. watcher/Offer.java is the other end. */
export class Held implements Offered {
  readonly saxonJars: string[];
  packages: CompiledPackage[] = [];
  readonly usedPackages: CompiledPackage[];
  outcome: OriginalState = 'running';
  readonly isEarly: boolean;
  readonly obstacle?: string;
  readonly isOpaque: boolean;
  readonly milliseconds: number;
  readonly source?: string;
  readonly sourceStamp?: string;
  readonly hasMessages: boolean;
  readonly messages: Failure[] = [];
  failure?: Failure;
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
    this.obstacle = OBSTACLES[offer.optional('obstacle') ?? ''];
    this.isOpaque = this.obstacle === OBSTACLES.compiled;
    this.milliseconds = Number(offer.text('micros')) / 1000;
    this.source = offer.optional('source');
    this.sourceStamp = offer.optional('sourceStamp');
    this.hasMessages = offer.isSet('hasMessages');
    for (const noted = new Tokens(offer.text('messages')); noted.hasNext; ) {
      this.messages.push({ message: noted.text(), module: noted.optional(), line: noted.number() });
    }
  }

  get stylesheet(): string | undefined {
    return this.packages[0]?.modules[0]?.systemId;
  }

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

  async documentsRead(): Promise<(string | undefined)[]> {
    return new Tokens(await this.ask(Tokens.of('files'))).rest();
  }

  async prepareCopy(original: Original, services: CopyServices): Promise<Transformation> {
    const { config, host, sourceMap, filesOf, caveat } = services;
    const [{ copyRequest }, { prepare }] = await Promise.all([import('./copies.js'), import('../prepare/prepare.js')]);
    const inputs = new Inputs();
    const request: TransformationRequest = {
      config: {
        ...config,
        engine: 'saxon-java',
        dialect: 'auto',
        stylesheet: undefined,
        xml: sourceFileOf(this, sourceMap),
      },
      engine: { name: 'saxon-java', reason: 'the build runs it', classpath: this.saxonJars },
      ...{ sourceMap, inputs, original },
      copy: await copyRequest(config, inputs, { held: this, filesOf, caveat, trace: host.trace }),
    };
    return prepare(request, { ...host, log: host.trace });
  }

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
