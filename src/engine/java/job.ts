import { messageOf, Problem } from '../../problem';
import { absoluteUri } from '../../xml/paths';
import { loadComputations } from '../computations';
import { errorCode, type Failure, type ModuleText, type Resources, STACK_OVERFLOW } from '../engine';
import { computedField } from './computed-values';
import { withDoctype } from './doctype';
import type { Jvm } from './jvm';
import { javaUri, ownUri } from './uris';
import type { Field, Message } from './wire';

/** How long a killed run has to end. It ends at its next probe, so one that takes longer may be in an endless loop. */
const RUN_GRACE_MS = 2000;
/** How long a killed compile has to end. It cannot be cut short, and can meet an endless constant expression. */
const COMPILE_GRACE_MS = 60_000;

const normal = (uri: string, base = 'file:///'): string => absoluteUri(uri, base);

/** One thread of the JVM: it compiles the modules, and can then run them once. */
export class Job {
  /** Resolves when the compile is over: to its failure, or to undefined if it succeeded. */
  readonly compiled: Promise<Failure | undefined>;
  /** Gets each message from the host, other than failures, warnings and requests for resources. */
  onMessage: (message: Message) => void;
  onFailure: (failure: Failure) => void;
  onWarning?: (warning: Failure) => void;
  compute = loadComputations(undefined);
  private readonly furtherErrors: Failure[] = [];
  private readonly id: number;

  constructor(
    readonly jvm: Jvm,
    /** The modules of the stylesheet that the job compiles next: first the main one, and then each pass. */
    public modules: ModuleText[],
    public resources: Resources,
  ) {
    let settle: (failure?: Failure) => void = () => undefined;
    this.compiled = new Promise((resolve) => {
      settle = resolve;
    });
    this.onMessage = () => settle();
    this.onFailure = settle;
    this.id = jvm.open({
      receive: (message) => this.receive(message),
      died: (message) => this.onFailure({ message, isFatal: true }),
    });
    const packages = modules.flatMap((module) =>
      module.package ? [module.uri, module.package.name, module.package.version] : [],
    );
    this.send('compile', modules[0]?.uri, resources.askOriginal && 1, ...packages);
  }

  send(kind: string, ...fields: Field[]): void {
    this.jvm.send(kind, this.id, ...fields);
  }

  setInUse(isInUse: boolean): void {
    this.jvm.setInUse(this.id, isInUse);
  }

  kill(isRunning = false): void {
    this.jvm.kill(this.id, isRunning ? RUN_GRACE_MS : COMPILE_GRACE_MS);
  }

  private receive(message: Message): void {
    if (message.kind === 'failed') this.onFailure({ ...failureOf(message), others: this.furtherErrors.splice(0) });
    else if (message.kind === 'furtherError') this.furtherErrors.push(failureOf(message));
    else if (message.kind === 'warning') this.onWarning?.(failureOf(message));
    else if (message.kind === 'original') {
      this.resources.askOriginal?.(message.text(0)).then(
        (answer) => this.send('resource', answer),
        (error) => this.refuse(error),
      );
    } else if (!['module', 'read', 'text', 'call', 'compute'].includes(message.kind)) this.onMessage(message);
    else {
      try {
        this.send('resource', ...this.resource(message));
      } catch (error) {
        this.refuse(error);
      }
    }
  }

  private refuse(error: unknown): void {
    if (!(error instanceof Problem)) this.send('refusal', messageOf(error), undefined);
    else this.send('refusal', new Problem(error.message, { place: error.place }).describe(), error.code);
  }

  private resource(request: Message): Field[] {
    if (request.kind === 'compute') return [computedField(request.texts(), this.compute)];
    if (request.kind === 'call') return [this.resources.call(request.text(0), request.text(1))];
    if (request.kind === 'text') return [this.resources.readText?.(normal(request.text(0)), request.optional(1))];
    const requested = normal(request.text(0), request.optional(1));
    const module = request.kind === 'module' ? this.modules.find(({ uri }) => normal(uri) === requested) : undefined;
    const document = module ?? this.resources.readXml(requested);
    const { text, entities } = withDoctype(document);
    return [javaUri(document.uri), text, javaUri(requested), ...entities];
  }
}

export function failureOf(message: Pick<Message, 'optional' | 'text'>): Failure {
  const code = message.optional(0) && errorCode(message.text(0));
  const line = Number(message.optional(3));
  const place = { module: message.optional(2) && ownUri(message.text(2)), line: line > 0 ? line : undefined };
  if (code === 'SXLM0001') return { message: STACK_OVERFLOW, ...place };
  const isOutOfMemory = !code && message.text(1).startsWith('Java has run out of memory');
  return { code, message: message.text(1), ...place, ...(isOutOfMemory && { isOutOfMemory }) };
}
