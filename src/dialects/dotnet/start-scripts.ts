import { Tokens } from '../../inputs/tokens';
import { refuseIf, whyNoCode } from '../../permissions';
import type { DialectServices } from '../xslt1/dialect';
import { ScriptProcess } from './process/script-process';
import type { ScriptProcesses } from './runtime/script-answers';
import { ScriptAnswers } from './runtime/script-answers';
import type { DotnetSetup, MethodEntry } from './runtime/setup';
import { extensionClasses } from './scripts/extension-objects';
import { MethodTable } from './scripts/method-table';
import type { BuiltScripts, Language, Method, ScriptClass } from './scripts/model';

const BUILDERS: Record<Language, (classes: ScriptClass[], host: DialectServices) => Promise<BuiltScripts>> = {
  csharp: (classes, host) => require('./csharp/build').buildCSharp(classes, host),
  jscript: async (classes) => require('./jscript/build').buildJScript(classes),
};

/** What building the scripts has found. It is one of the inputs, so a recording needs no compiler. */
interface BuiltClasses {
  objects: ScriptClass[];
  methods: Omit<Method, 'owner'>[];
  lines: DotnetSetup['lines'];
}

export interface StartedScripts {
  methods: MethodTable;
  answers: ScriptAnswers;
  setup: Omit<DotnetSetup, 'keysCallScripts'>;
}

/** Builds the script blocks and the launch's extension objects, and starts a process for each language. */
export async function startScripts(scripts: ScriptClass[], host: DialectServices): Promise<StartedScripts> {
  const { inputs } = host.documents.loader;
  const processes: ScriptProcesses = {};
  const json = await inputs.onceFetched(Tokens.of('scripts'), async () =>
    Tokens.of(JSON.stringify(await build(scripts, processes, host))),
  );
  const { objects, methods: described, lines }: BuiltClasses = JSON.parse(new Tokens(json).text());
  const classes = [...scripts, ...objects];
  const methods = new MethodTable(
    classes,
    described.map((each) => ({ ...each, owner: classes.find(({ name }) => name === each.className) as ScriptClass })),
  );
  const setup = { methods: methods.callable.map(entryFor), lines, logsCalls: host.config.logLevel.startsWith('trace') };
  return { methods, answers: new ScriptAnswers(inputs, processes), setup };
}

async function build(scripts: ScriptClass[], processes: ScriptProcesses, host: DialectServices): Promise<BuiltClasses> {
  const { signal, config } = host;
  // As in .NET, a script block wins over an extension object for the same namespace.
  const objects = extensionClasses(config).filter(({ uri }) => !scripts.some((script) => script.uri === uri));
  const classes = [...scripts, ...objects];
  if (classes.length > 0) refuseIf(whyNoCode(), 'The C# and JScript of this stylesheet cannot run');
  const found: BuiltClasses = { objects, methods: [], lines: {} };
  for (const language of new Set(classes.map((each) => each.language))) {
    const own = classes.filter((each) => each.language === language);
    const built = await BUILDERS[language](own, host);
    signal.throwIfAborted();
    host.log(built.status);
    const onErrorOutput = (text: string): void => host.warn(text.trimEnd());
    processes[language] = new ScriptProcess(built.command, { cwd: config.cwd, signal, onErrorOutput });
    for (const [name, source] of built.sources) found.lines[name] = source.linePlaces();
    found.methods.push(...built.methods.map(({ owner: _, ...method }) => method));
  }
  return found;
}

function entryFor({ owner, className, name, parameters, extent }: Method): MethodEntry {
  return {
    language: owner.language,
    className,
    name,
    label: owner.external ? `${owner.external.className}.${name}` : `${owner.prefix}:${name}`,
    parameters: parameters.map(({ kind }) => kind),
    place: extent?.place,
  };
}
