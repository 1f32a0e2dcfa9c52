import type { HostModule } from '../../engine/engine';
import { packagePath } from '../../package-path';
import type { DialectServices } from '../xslt1/dialect';
import { ScriptProcess } from './process/script-process';
import { giveUpTurn } from './process/turn';
import type { DotnetSetup, MethodEntry } from './runtime/setup';
import { extensionClasses } from './scripts/extension-objects';
import { MethodTable } from './scripts/method-table';
import type { BuiltScripts, Language, Method, ScriptClass } from './scripts/model';

const BUILDERS: Record<Language, (classes: ScriptClass[], host: DialectServices) => Promise<BuiltScripts>> = {
  csharp: (classes, host) => require('./csharp/build').buildCSharp(classes, host),
  jscript: async (classes) => require('./jscript/build').buildJScript(classes),
};

export interface StartedScripts {
  methods: MethodTable;
  hostModule(keysCallScripts: boolean): HostModule;
}

/** Builds the script blocks and the launch's extension objects, and starts a process for each language. */
export async function startScripts(scripts: ScriptClass[], host: DialectServices): Promise<StartedScripts> {
  const { signal, config } = host;
  // As in .NET, a script block wins over an extension object for the same namespace.
  const objects = extensionClasses(config).filter(({ uri }) => !scripts.some((script) => script.uri === uri));
  const classes = [...scripts, ...objects];
  const endpoints: DotnetSetup['endpoints'] = {};
  const lines: DotnetSetup['lines'] = {};
  const all: Method[] = [];
  for (const language of new Set(classes.map((each) => each.language))) {
    const own = classes.filter((each) => each.language === language);
    const built = await BUILDERS[language](own, host);
    signal.throwIfAborted();
    host.log(built.status);
    const child = new ScriptProcess(built.command, {
      cwd: config.cwd,
      onErrorOutput: (text) => host.warn(text.trimEnd()),
    });
    signal.addEventListener('abort', () => child.end());
    endpoints[language] = child.endpoint;
    for (const [name, source] of built.sources) lines[name] = source.linePlaces();
    all.push(...built.methods);
  }
  const methods = new MethodTable(classes, all);
  const data = {
    methods: methods.callable.map(entryFor),
    endpoints,
    lines,
    logsCalls: config.logLevel.startsWith('trace'),
  };
  const hostModule = (keysCallScripts: boolean): HostModule => ({
    file: packagePath('dist', 'dialects', 'dotnet', 'runtime', 'install.js'),
    data: { ...data, keysCallScripts } satisfies DotnetSetup,
    threadKilled(thread) {
      for (const { turn } of Object.values(endpoints)) giveUpTurn(turn, thread);
    },
  });
  return { methods, hostModule };
}

function entryFor({ owner, className, name, parameters, extent }: Method): MethodEntry {
  return {
    language: owner.language,
    className,
    name,
    label: owner.external ? `${owner.external.className}.${name}` : `${owner.prefix}:${name}`,
    parameters: parameters.map(({ kind }) => kind),
    place: extent?.block.placeAt(extent.start),
  };
}
