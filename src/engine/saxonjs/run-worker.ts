import { format } from 'node:util';
import { parentPort } from 'node:worker_threads';
import { loadComputations } from '../computations';
import { type Effect, type Ending, errorCode, type Failure, MARK_CODE, STACK_OVERFLOW } from '../engine';
import { installBuiltInWatch } from './built-in-rules';
import { fixWorld } from './fixed-world';
import { Gate } from './gate';
import { installHostFunctions } from './host-functions';
import { installHostModule } from './host-module';
import type { Task } from './messages';
import { listenForFormats } from './output-encodings';
import { installPassFunctions } from './passes';
import { ProbeLog } from './probe-log';
import { readableReadError } from './requested-uris';
import { type SaxonError, type SaxonJs, SaxonLoader } from './saxon-js';
import { closeSeal, prepareSeal } from './seal';
import { readFile, readXml, serveDocuments } from './virtual-files';
import { report, requestResource } from './worker-link';

type RunTask = Extract<Task, { kind: 'run' }>;

let saxon: SaxonJs | undefined;
let hasRun = false;
let stylesheet: unknown;

serveDocuments(readFile);
prepareSeal();

void SaxonLoader.open().then((loader) => parentPort?.on('message', (task: Task) => work(task, loader)));

function work(task: Task, loader: SaxonLoader): void {
  if (task.kind === 'compile') return;
  if (!saxon || (task.stylesheet?.showsIds && hasRun)) {
    saxon = loader.loadFresh();
    hasRun = false;
  }
  if (task.stylesheet) stylesheet = JSON.parse(new TextDecoder().decode(task.stylesheet.sef));
  if (task.kind === 'load') return;
  const ending = run(saxon, task);
  hasRun = true;
  stylesheet = undefined;
  report({ kind: 'ended', ending });
}

function run(saxon: SaxonJs, { setup, shared }: RunTask): Ending {
  const recorder = setup.logsProbes ? new ProbeLog((events) => report({ kind: 'recorded', events })) : undefined;
  const gate = new Gate(shared, setup.probeFlags, recorder);
  const emit = (effect: Effect): void => {
    if (!gate.isMuted) report({ kind: 'effect', effect });
  };
  const giveUp = installHostFunctions(saxon, gate, recorder, loadComputations(setup.computations));
  const marks = new Set<number>();
  const reach = (mark: number): void => {
    if (!marks.has(mark)) report({ kind: 'reached', mark });
    marks.add(mark);
    if (!setup.passesMarks) giveUp();
  };
  const emitMessage = (text: () => string): void => {
    if (!gate.isMuted) emit({ kind: 'message', text: text(), moment: gate.messages.pop() });
  };
  installBuiltInWatch(gate, setup.showsUnmatched, emit);
  installPassFunctions(gate, setup.strands ?? 0);
  forwardConsole((text) => emit({ kind: 'trace', text }));
  // A pass does not inherit `deliverMessage`. SaxonJS prints the text of its messages here, and nothing else.
  console.warn = (text: unknown) => emitMessage(() => String(text));
  fixWorld(setup.clock);
  const placed = setup.hostModule && installHostModule(setup.hostModule, setup.onlyReadsInputs === true, saxon, gate);
  closeSeal(saxon);

  let principal: Ending | undefined;
  const takeFormat = listenForFormats();
  const deliverResultDocument = (): object => {
    const format = takeFormat();
    const save = (uri: URL, text: string, encoding: string): void => {
      if (String(uri) === new URL(setup.baseOutputUri).href) principal = { result: text, encoding, format };
      else emit({ kind: 'document', uri: String(uri), text, encoding, format });
    };
    return { destination: 'serialized', save };
  };
  try {
    const options = {
      stylesheetInternal: stylesheet,
      // The compiler garbles a static value, such as the untyped 007 to the integer 7, so xslt3 too gives it again here.
      stylesheetParams: Object.fromEntries(
        Object.entries({ ...setup.staticParams, ...setup.params }).map(([name, xpath]) => [
          name,
          paramValue(saxon, xpath),
        ]),
      ),
      ...sourceOptions(saxon, setup),
      ...(setup.initialTemplate && { initialTemplate: setup.initialTemplate }),
      ...(setup.initialMode && { initialMode: setup.initialMode }),
      destination: 'serialized',
      baseOutputURI: setup.baseOutputUri,
      deliverResultDocument,
      deliverMessage: (message: unknown, code: unknown) => {
        if (String(code).startsWith(MARK_CODE)) reach(Number(String(code).slice(MARK_CODE.length)));
        else emitMessage(() => messageText(saxon, message));
      },
    };
    const { principalResult } = saxon.transform(options, 'sync');
    return principal ?? { result: principalResult ?? '' };
  } catch (error) {
    const failure = failureOf(error as SaxonError);
    return { error: placed?.(failure) ?? failure };
  } finally {
    recorder?.add(-1, 0);
    recorder?.pause();
  }
}

function paramValue(saxon: SaxonJs, xpath: string): unknown {
  // No rewrite sees this XPath, and the main thread must know a document's URI to recognise what SaxonJS makes of it.
  const uri = /^doc\('(file:.*)'\)$/.exec(xpath)?.[1]?.replaceAll("''", "'");
  if (uri) requestResource({ kind: 'call', name: 'xmlUri', argument: `${uri}\0${uri}` });
  return saxon.XPath.evaluate(xpath, null, { resultForm: 'xdm' });
}

function sourceOptions(saxon: SaxonJs, { sourceUri, sourceJson, initialTemplate }: RunTask['setup']): object {
  if (sourceJson !== undefined) {
    const value = saxon.XPath.evaluate('parse-json($text)', null, {
      params: { text: sourceJson },
      resultForm: 'xdm',
    }) as unknown[];
    return { globalContextItem: value[0], ...(!initialTemplate && { initialSelection: value }) };
  }
  const source = sourceUri === undefined ? undefined : readXml(sourceUri);
  return source ? { sourceText: source.text, sourceBaseURI: source.uri } : {};
}

/** The text of an `xsl:message`: plain text as it is, and markup as XML. */
function messageText(saxon: SaxonJs, message: unknown): string {
  const hasMarkup = saxon.XPath.evaluate('exists(node() except text())', message, {});
  return saxon.serialize(message, { method: hasMarkup ? 'xml' : 'text', 'omit-xml-declaration': true });
}

/**
 * Forwards what `fn:trace` prints to the console. An internal error is printed too, with a JavaScript stack, but is
 * left out here because it is also thrown.
 */
function forwardConsole(forward: (text: string) => void): void {
  for (const method of ['log', 'info', 'error'] as const) {
    console[method] = (...args: unknown[]) => {
      const text = format(...args);
      if (text.startsWith('fn:trace') || method === 'log') forward(text);
    };
  }
}

function failureOf(error: SaxonError): Failure {
  // A stylesheet's own error can quote these words, but it is an XError with a code.
  const overflows = error.name === 'RangeError' && String(error.message).includes('Maximum call stack size exceeded');
  return {
    code: error.code ? errorCode(String(error.code)) : undefined,
    message: overflows ? STACK_OVERFLOW : readableReadError(String(error.message ?? error)),
    module: error.xsltModule,
    line: Number(error.xsltLineNr) || undefined,
    isLineLoose: true,
  };
}
