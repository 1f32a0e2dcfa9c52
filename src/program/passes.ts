import path from 'node:path';
import type { Executable, Failure } from '../engine/engine';
import type { Pass, PassRequest, PassSupplier } from '../engine/passes';
import type { Place } from '../problem';
import { messageOf, Problem } from '../problem';
import type { Compiler } from './compiler';
import { problemOf } from './failure-place';
import type { PassSource } from './pass-source';
import { highestStrand, probeFlagsOf } from './probe-flags';
import type { Program } from './program';
import type { Programs } from './programs';
import type { StylesheetDraft } from './stylesheet-draft';

/** A compiled stylesheet with what the debugger knows of it. */
export interface CompiledProgram {
  program: Program;
  compiler: Compiler;
  executable: Executable;
}

export interface PassLoader {
  /** Works out which stylesheet a request means; see `passSourceOf`. */
  locate(request: PassRequest): Promise<PassSource | undefined>;
  /** Loads and compiles a pass. Throws a `Problem`. */
  compile(source: PassSource): Promise<CompiledProgram>;
  warn(message: string, place?: Place): void;
}

/** Loads the stylesheets that a transformation runs through `fn:transform`, each once for all its runs. */
export class Passes implements PassSupplier {
  /** The static errors of the passes that were left to the engine, which then fails with the same code. */
  readonly staticErrors: Problem[] = [];
  private readonly loaded = new Map<string, Promise<Pass | undefined>>();
  private readonly compiled = new Map<string, Promise<CompiledProgram>>();
  private readonly warned = new Set<string>();

  constructor(
    private readonly programs: Programs,
    private readonly host: PassLoader,
  ) {}

  async load(json: string): Promise<Pass | undefined> {
    const request: PassRequest = JSON.parse(json);
    try {
      const source = await this.host.locate(request);
      if (!source) return undefined;
      const key = JSON.stringify(source);
      if (!this.loaded.has(key)) this.loaded.set(key, this.add(source));
      return await this.loaded.get(key);
    } catch (error) {
      this.leaveToEngine(request.location ?? 'A stylesheet', error);
      return undefined;
    }
  }

  refused({ firstProbe }: Pass, failure: Failure): void {
    const { modules } = this.programs.programOf(firstProbe).outline;
    this.leaveToEngine(path.basename(modules[0]?.file ?? ''), problemOf(failure, this.programs.placesOf(failure)[0]));
  }

  /** The same passes for a side run. Each is built anew by `build`, and no warning is repeated. */
  rebuilt(
    programs: Programs,
    build: (compiler: Compiler) => Promise<StylesheetDraft>,
    adapt: (compiler: Compiler) => Compiler,
  ): Passes {
    const compile = async (source: PassSource): Promise<CompiledProgram> => {
      const compiler = adapt((await this.compile(source)).compiler);
      const built = await build(compiler);
      return { compiler, executable: await compiler.compile(built), program: built.program() };
    };
    return new Passes(programs, { locate: this.host.locate, compile, warn: () => undefined });
  }

  private compile(source: PassSource): Promise<CompiledProgram> {
    const key = JSON.stringify(source);
    const compiled = this.compiled.get(key) ?? this.host.compile(source);
    this.compiled.set(key, compiled);
    return compiled;
  }

  private async add(source: PassSource): Promise<Pass> {
    const { program, compiler, executable } = await this.compile(source);
    const { firstProbe, table } = this.programs.add(program, compiler);
    return { executable, firstProbe, probeFlags: probeFlagsOf(table), strands: highestStrand(table) };
  }

  private leaveToEngine(name: string, error: unknown): void {
    const problem = error instanceof Problem ? error : new Problem(messageOf(error));
    const cause = problem.code ? `it does not compile: ${problem.code} ${problem.message}` : problem.message;
    const warning = `${name} runs through fn:transform without debugging, because ${cause}`;
    if (this.warned.has(warning)) return;
    this.warned.add(warning);
    if (problem.place) this.staticErrors.push(problem);
    this.host.warn(warning, problem.place);
  }
}
