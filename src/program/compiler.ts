import type { Element } from 'slimdom';
import {
  type CompileOptions,
  type Ending,
  type Engine,
  EngineError,
  type Executable,
  type Failure,
  type ModuleText,
  type RunSetup,
} from '../engine/engine';
import { Execution } from '../engine/execution';
import { markParts } from '../instrument/part-marks';
import { type Place, Problem } from '../problem';
import type { Stylesheet } from '../stylesheet/model';
import { type Rewrite, withAdvice } from '../stylesheet/rewrite';
import { serializeModule } from '../stylesheet/serialize';
import { XSLT } from '../xpath/names';
import { ownLinesFor, placeNamedIn, placesOf, surePlaceOf } from './failure-place';
import { nearName } from './near-names';
import { outlineOf } from './outline';
import { StylesheetDraft } from './stylesheet-draft';

export const INITIAL_TEMPLATE = `Q{${XSLT}}initial-template`;

/** An error that the engine has found in the user's stylesheet, before any run. */
export class StaticError extends Problem {}

const MOST_ERRORS = 100;

export type Compilable = Pick<StylesheetDraft, 'stylesheet' | 'texts'>;

type CompileListener = Partial<Pick<CompileOptions, 'onCompile' | 'onWarning' | 'pass'>>;

/**
 * Options for the stylesheet of our own that answers static expressions. It is never a pass, and its compile is not
 * announced to the user.
 */
const FOR_QUESTIONS: CompileListener = { onCompile: () => undefined, pass: undefined };

export interface CompilerOptions extends CompileOptions {
  load(): Promise<Stylesheet>;
  /** Set where the parts of expressions are to get probes. It gives the lines of a file, or none if it cannot be read. */
  linesOf?(file: string): string[];
  /** Changes each draft once it has its probes. */
  edit?(draft: StylesheetDraft): void;
}

/** Compiles one stylesheet, and turns the engine's errors into problems at the user's own lines. */
export class Compiler {
  /** False once an answer to `use-when` or a shadow attribute has depended on the outside world. */
  hasOnlyReadModules = true;

  constructor(
    readonly engine: Engine,
    readonly rewrites: Rewrite[],
    private readonly options: CompilerOptions,
  ) {}

  /** A compiler of the same stylesheet, which has `edit` change each draft once that has its probes. */
  editing(edit: CompilerOptions['edit']): Compiler {
    return new Compiler(this.engine, this.rewrites, { ...this.options, edit });
  }

  /** Reads the stylesheet into new trees. */
  load(): Promise<Stylesheet> {
    return this.options.load();
  }

  /** Rewrites a stylesheet that is likely to get probes. */
  build(stylesheet: Stylesheet): StylesheetDraft {
    const { linesOf } = this.options;
    if (linesOf) markParts(stylesheet, linesOf);
    return this.plainBuild(stylesheet);
  }

  private plainBuild(stylesheet: Stylesheet): StylesheetDraft {
    return new StylesheetDraft(
      stylesheet,
      this.engine,
      this.rewrites,
      this.options.pass !== undefined,
      this.options.edit,
    );
  }

  /** The `Executable` with this `cacheKey`, if the engine's cache still has it. */
  async recall(cacheKey: string | undefined): Promise<Executable | undefined> {
    return cacheKey === undefined ? undefined : this.engine.recall?.(cacheKey);
  }

  async compile({ stylesheet, texts }: Compilable, listener: CompileListener = {}): Promise<Executable> {
    const compiled = await this.attempt(texts(), listener);
    const { missing } = stylesheet;
    if (missing && ('start' in compiled || compiled.code !== 'XTSE3450')) throw missing;
    if ('start' in compiled) return compiled;
    if (compiled.code === 'XTSE3000') compiled.message += `. Name the file of each package in "packages".`;
    const outline = outlineOf(stylesheet);
    const placeOf = (failure: Failure): Place | undefined => surePlaceOf(stylesheet, outline, failure);
    const isPlain = (failure: Failure): boolean =>
      !/xslt-dap|xsltDap/.test(failure.message) && (isPlaceless(failure) || placeOf(failure) !== undefined);
    if ([compiled, ...(compiled.others ?? [])].every(isPlain)) throw this.staticErrors(compiled, stylesheet, placeOf);
    await this.checkWithoutProbes((plain) => plain);
    throw defect(compiled, placesOf(outline, compiled)[0]);
  }

  /** Starts a compile, and resolves once the engine is at work on its own thread, so the caller can work meanwhile. */
  async begin(compilable: Compilable): Promise<{ compiled: Promise<Executable> }> {
    let begun = (): void => undefined;
    const beginning = new Promise<void>((resolve) => {
      begun = resolve;
    });
    const onCompile = (): void => {
      this.options.onCompile();
      begun();
    };
    const compiled = this.compile(compilable, { onCompile });
    compiled.then(begun, begun);
    await beginning;
    return { compiled };
  }

  /**
   * Compiles texts whose trees are not at hand. On a failure, `suspects` gives the code to search for a static error of
   * the user's, which is thrown. If there is none, the failure is our defect, and is returned rather than thrown.
   */
  async compileTexts(
    texts: ModuleText[],
    suspects: (plain: StylesheetDraft) => Compilable,
    listener?: CompileListener,
  ): Promise<Executable | Problem> {
    const compiled = await this.attempt(texts, listener);
    if ('start' in compiled) return compiled;
    await this.checkWithoutProbes(suspects);
    return defect(compiled);
  }

  /** Finds the place of a failure whose line is in doubt, by running without probes and with a line for each element. */
  async placeByRunning(setup: RunSetup): Promise<Place | undefined> {
    const { stylesheet, texts } = this.plainBuild(await this.load());
    const { places, placeOf } = ownLinesFor(stylesheet);
    const compiled = await this.attempt(texts(places));
    const failure =
      'start' in compiled ? (await this.runUnseen(compiled, { ...setup, passes: undefined })).error : undefined;
    return placeOf(failure?.line);
  }

  /** Answers static expressions, as a `StaticEvaluator`, by compiling and running the stylesheet `questions`. */
  async evaluateStatic(questions: Stylesheet): Promise<string> {
    // The elements come from many files.
    const { places, placeOf } = ownLinesFor(questions);
    const compiled = await this.attempt(this.plainBuild({ ...questions, places }).texts(), FOR_QUESTIONS);
    if ('start' in compiled && !compiled.cacheKey) this.hasOnlyReadModules = false;
    const setup = {
      params: {},
      initialTemplate: INITIAL_TEMPLATE,
      baseOutputUri: 'file:///',
      clock: Date.now(),
      probeFlags: new Uint8Array(),
      resources: this.options.resources,
    };
    const { result = '', error } = 'start' in compiled ? await this.runUnseen(compiled, setup) : { error: compiled };
    if (!error) return result;
    const failing = error.line ? undefined : await this.firstFailing(questions);
    throw this.problemOf(error, failing ? questions.places.get(failing) : placeOf(error.line));
  }

  /**
   * Finds the first declaration that does not compile, by bisection. SaxonJS gives no line for an error in a static
   * expression.
   */
  private async firstFailing({ modules: [{ root, uri }], places }: Stylesheet): Promise<Element | undefined> {
    let [good, bad] = [0, root.children.length];
    while (bad - good > 1) {
      const count = (good + bad) >> 1;
      const start = root.cloneNode(true);
      for (const later of start.children.slice(count)) later.remove();
      const outcome = await this.attempt([{ uri, text: serializeModule(start, places) }], FOR_QUESTIONS);
      if ('start' in outcome) good = count;
      else bad = count;
    }
    return root.children[bad - 1];
  }

  /** Compiles without probes, and throws any static error. That gives the engine's plain wording and a sure place. */
  private async checkWithoutProbes(suspects: (plain: StylesheetDraft) => Compilable): Promise<void> {
    const { stylesheet, texts } = suspects(this.plainBuild(await this.load()));
    const { places, placeOf } = ownLinesFor(stylesheet);
    const failure = await this.attempt(texts(places));
    if ('start' in failure) return;
    throw this.staticErrors(failure, stylesheet, ({ line }) => placeOf(line));
  }

  /** The first error of a compile, with the others in it. The engine can meet one several times. */
  private staticErrors(
    first: Failure,
    stylesheet: Stylesheet,
    placeOf: (failure: Failure) => Place | undefined,
  ): Problem {
    const problemOf = (failure: Failure): Problem => {
      const place = isPlaceless(failure) ? placeNamedIn(stylesheet, failure) : placeOf(failure);
      return this.problemOf(failure, place, place && nearName(failure, place, stylesheet));
    };
    const problems = [first, ...(first.others ?? []).slice(0, MOST_ERRORS)].map(problemOf);
    const [problem, ...others] = new Map(problems.map((each) => [each.describe(), each])).values();
    problem?.others.push(...others);
    return problem as Problem;
  }

  private problemOf({ message, code }: Failure, place: Place | undefined, meant?: string): Problem {
    const advised = withAdvice(message, this.rewrites, code);
    const hint = meant && advised === message ? `${message.replace(/\.?\s*$/, '.')} Did you mean ${meant}?` : advised;
    return new StaticError(hint, { code, place });
  }

  private async attempt(texts: ModuleText[], listener: CompileListener = {}): Promise<Executable | Failure> {
    try {
      return await this.engine.compile(texts, { ...this.options, ...listener });
    } catch (error) {
      if (error instanceof EngineError) return error.failure;
      throw error;
    }
  }

  private async runUnseen(executable: Executable, setup: RunSetup): Promise<Ending> {
    return (
      (await new Execution(executable, { ...setup, onlyReadsInputs: true }, {}, this.options.signal).finish()) ?? {}
    );
  }
}

function isPlaceless({ line, module, code }: Failure): boolean {
  return line === undefined && !module && code !== undefined;
}

function defect({ message, code }: Failure, place?: Place): Problem {
  const advice = 'This is a defect of xslt-dap: the stylesheet compiles without probes, so "debug": false runs it';
  return new Problem(`${message}. ${advice}.`, { code, place });
}
