import { Tokens } from '../../inputs/tokens';
import { absoluteUri } from '../../xml/paths';
import { loadComputations } from '../computations';
import { errorCode, type Failure, type ModuleText, type Resources, refusalOf, STACK_OVERFLOW } from '../engine';
import { CALL_METHOD } from '../runtime/vocabulary';
import { computedField } from './computed-values';
import { withDoctype } from './doctype';
import type { Jvm } from './jvm';
import { javaUri, ownUri } from './uris';
import type { Fields, Message } from './wire';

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
    readonly resources: Resources,
    transformation: number,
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
    const { isCopy, isReplay, seal } = resources;
    const callsMethods = seal === undefined && modules.some(({ text }) => text.includes(CALL_METHOD));
    this.send('compile', {
      main: modules[0]?.uri,
      packages: Tokens.from(packages),
      transformation,
      isCopy,
      isReplay,
      seal,
      callsMethods,
    });
  }

  send(kind: string, fields?: Fields): void {
    this.jvm.send(kind, this.id, fields);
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
    else if (!['module', 'read', 'text', 'call', 'compute', 'input'].includes(message.kind)) this.onMessage(message);
    else {
      this.resource(message).then(
        (fields) => this.send('resource', fields),
        (error) => this.send('refusal', refusalOf(error)),
      );
    }
  }

  private async resource(request: Message): Promise<Fields> {
    const { resources } = this;
    const args = new Tokens(request.text('arguments'));
    if (request.kind === 'compute') return { answer: computedField(args, this.compute) };
    if (request.kind === 'call') return { answer: await resources.call(args.text(), args.text()) };
    if (request.kind === 'input')
      return { answer: await resources.input(request.text('question'), request.optional('own')) };
    const requested = normal(request.text('href'), request.optional('base'));
    if (request.kind === 'text') return { answer: resources.readText(requested, request.optional('encoding')) };
    const module = request.kind === 'module' ? this.modules.find(({ uri }) => normal(uri) === requested) : undefined;
    const document = module ?? resources.readXml(requested);
    const { text, entities } = withDoctype(document);
    return { uri: javaUri(document.uri), text, requested: javaUri(requested), entities: Tokens.from(entities) };
  }
}

export function failureOf(message: Message): Failure {
  const code = message.optional('code') && errorCode(message.text('code'));
  const [module, line] = [message.optional('module'), Number(message.optional('line'))];
  const place = { module: module && ownUri(module), line: line > 0 ? line : undefined };
  if (code === 'SXLM0001') return { message: STACK_OVERFLOW, ...place };
  const isOutOfMemory = !code && message.text('message').startsWith('Java has run out of memory');
  return { code, message: message.text('message'), ...place, ...(isOutOfMemory && { isOutOfMemory }) };
}
