import type { Engine, RunSetup } from '../../engine/engine';
import type { Inputs, InputTable } from '../../inputs/inputs';
import { Tokens } from '../../inputs/tokens';
import type { LaunchConfig } from '../../launch/config';
import { Problem } from '../../problem';
import type { Compilable } from '../../program/compiler';
import type { Program } from '../../program/program';
import type { StylesheetDraft } from '../../program/stylesheet-draft';
import { displayUri, isFileUri } from '../../xml';
import { stringLiteral } from '../../xpath/ast';
import { XSLT } from '../../xpath/names';
import { freshProgram } from '../prepare/fresh-program';
import { keptAnswer } from '../prepare/kept-answers';
import type { Draft, ProgramLoader } from '../prepare/program-loader';
import type { CopyRequest } from '../prepare/request';
import { noteModules, packagesAmong } from './build-modules';
import { CopiedLoader } from './copied-loader';
import { valueAsXPath } from './copied-values';
import type { Held } from './held';
import type { CompiledPackage } from './offered';

/** The instrumented stylesheet of a package, with the inputs that went into it. */
interface Instrumented {
  /** The engine, and the files that its modules are shown in. */
  madeFor: [engine: Engine, files: string];
  program: Program;
  compilable: Compilable;
  asked: InputTable;
}

/** A stylesheet is instrumented once, however often a build runs it. */
const instrumented = new WeakMap<CompiledPackage, Instrumented>();

/** A transformation that waits in its build. A recording has none. */
export interface HeldOriginal {
  held: Held;
  /** The user's files to show the modules of a package in. */
  filesOf(compiled: CompiledPackage): Promise<(string | undefined)[]>;
  /** Is told of each way in which the copy may differ. */
  caveat(message: string): void;
  trace(message: string): void;
}

/** What `prepare` needs to copy a transformation of a build. Throws a `Problem`. */
export async function copyRequest(config: LaunchConfig, inputs: Inputs, original?: HeldOriginal): Promise<CopyRequest> {
  const held = original?.held;
  const ask = async (...question: string[]): Promise<Tokens> =>
    new Tokens(await keptAnswer(Tokens.from(question), inputs, () => (held as Held).ask(Tokens.from(question))));
  const loader = new CopiedLoader({ catalogs: config.catalogs, inputs }, config.cwd);
  if (original) await noteModules(original.held, inputs, original.filesOf);
  const packages = packagesAmong(inputs);
  const [uri = '', ...others] = packages.map(({ modules }) => loader.addPackage(modules));
  const modules = packages.flatMap((each) => each.modules);
  const mentions = (pattern: RegExp): boolean => modules.some(({ text }) => pattern.test(text));
  if (original && mentions(/collection\s*\(/) && (await ask('hasOwnCollections')).text() === 'true') {
    original.caveat("The build has collections of its own, which a copy cannot read. It gets Saxon's standard ones.");
  }
  const params = staticParams(await ask('staticParams'));
  const used = others.filter((_, index) => packages[index + 1]?.role === 'used');
  const files = JSON.stringify(
    packages.flatMap((each) => (each.role === 'pass' ? [] : each.modules.map(({ file }) => file))),
  );
  return {
    loader,
    main: { uri, packages: used.map((each) => ({ uri: each })), paramsFor: () => params },
    start: { ...entryOf(await ask('entry'), await ask('start')), baseOutputUri: 'file:///' },
    draftOf: (programLoader) =>
      held ? sharedDraft(held.packages[0] as CompiledPackage, programLoader, files) : freshProgram(programLoader),
    async addPasses() {
      if (!original?.held.isEarly) return;
      await original.held.update(0);
      await noteModules(original.held, inputs, original.filesOf);
      for (const each of packagesAmong(inputs)) loader.addPackage(each.modules);
    },
    input: relay(inputs, loader, original, mentions(/generate-id/)),
  };
}

async function sharedDraft(top: CompiledPackage, loader: ProgramLoader, files: string): Promise<Draft> {
  const { engine, request } = loader.context;
  let known = instrumented.get(top);
  if (known?.madeFor[0] !== engine || known.madeFor[1] !== files) {
    const [{ program, stylesheet }, asked] = await request.inputs.watch(() => freshProgram(loader));
    const draft = stylesheet as StylesheetDraft;
    const texts = draft.texts();
    known = {
      madeFor: [engine, files],
      program,
      compilable: { stylesheet: draft.stylesheet, texts: () => texts },
      asked,
    };
    instrumented.set(top, known);
  }
  const { program, compilable, asked } = known;
  for (const [question, input] of asked) request.inputs.once(question, () => input);
  return { program, compile: () => loader.compiler.compile(compilable) };
}

/** Passes the host's questions on, and learns from the answers which documents the copy has. */
function relay(
  inputs: Inputs,
  loader: CopiedLoader,
  original: HeldOriginal | undefined,
  usesIds: boolean,
): CopyRequest['input'] {
  const seen = new Set<string>();
  return async (question, documents) => {
    const [kind, subject = ''] = new Tokens(question).rest();
    const answer = await keptAnswer(question, inputs, () => (original as HeldOriginal).held.ask(question));
    if (kind === 'document' && answer === Tokens.of('unknown')) {
      const cause = `the build did not load ${displayUri(subject)}`;
      if (!isFileUri(loader.resolve(subject, subject)))
        throw new Problem(`${cause}, which only its resolvers could find`);
      original?.trace(`Reading from disk, as ${cause}`);
    }
    if (kind !== 'tree' || seen.has(subject)) return answer;
    seen.add(subject);
    const { uris, isTiny } = loader.addTree(subject, answer);
    if (usesIds && !isTiny) {
      original?.caveat('The build has a document as a DOM or the like, for whose nodes a copy generates other ids.');
    }
    for (const uri of uris) documents.read(uri);
    return answer;
  };
}

function entryOf(answer: Tokens, start: Tokens): Pick<RunSetup, 'initialTemplate' | 'initialMode' | 'copy'> {
  const [initialTemplate, mode, isOneTemplate, ...templateParams] = answer.rest();
  const copy = {
    startsWithOneTemplate: isOneTemplate === 'true',
    templateParams: templateParams as string[],
    clock: start.rest()[3] as string,
  };
  return { initialTemplate, initialMode: mode === `Q{${XSLT}}unnamed` ? '#unnamed' : mode, copy };
}

/** The values that the build gave its compiler. Any of them can be for a static parameter. */
function staticParams(answer: Tokens): Record<string, string> {
  return Object.fromEntries(
    answer.counted(() => {
      const name = answer.text();
      const cause = `the static parameter ${name.replace('Q{}', '')} holds a node, a function or a Java object`;
      return [name, valueAsXPath(new Tokens(answer.text())) ?? `error((),${stringLiteral(cause)})`];
    }),
  );
}
