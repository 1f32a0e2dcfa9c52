import type { HostModule } from '../../engine/engine';
import type { LaunchConfig } from '../../launch/config';
import { packagePath } from '../../package-path';
import type { Place } from '../../problem';
import { xsltName } from '../../stylesheet/dom';
import type { Stylesheet } from '../../stylesheet/model';
import type { Rewrite } from '../../stylesheet/rewrite';
import type { Rewriter } from '../../xpath/ast';
import type { StaticContext } from '../../xpath/static-context';
import { ScriptProcess } from './process/script-process';
import { giveUpTurn } from './process/turn';
import type { DotnetSetup, MethodEntry } from './runtime/setup';
import { MethodTable } from './scripts/method-table';
import type { BuiltScripts, Language, Method, ScriptClass } from './scripts/model';
import { scriptClasses } from './scripts/script-classes';
import { keepCallOrder } from './stylesheet/call-order';
import { decimalFormats, letLastWin, treatAsVersion1 } from './stylesheet/declarations';
import { rewriteExpressions } from './stylesheet/expressions';
import { adjustInstructions } from './stylesheet/instructions';
import { warnOfLaterXslt } from './stylesheet/later-xslt';
import { replaceScripts } from './stylesheet/script-functions';
import { SideEffects } from './stylesheet/side-effects';
import { isPureFunction } from './xpath1/host-calls';
import { xpath1Rewriter } from './xpath1/rewriter';
import type { Scope } from './xpath1/scope';

export interface DotnetHost {
  /** Aborting this signal also ends the script processes. */
  signal: AbortSignal;
  log(message: string): void;
  warn(message: string, place?: Place): void;
}

const BUILDERS: Record<Language, (classes: ScriptClass[], signal: AbortSignal) => Promise<BuiltScripts>> = {
  csharp: (classes, signal) => require('./csharp/build').buildCSharp(classes, signal),
  jscript: async (classes) => require('./jscript/build').buildJScript(classes),
};

/** One launch of the engine `compiled`, which is SaxonJS behaving as .NET's XslCompiledTransform. */
export class DotnetLaunch implements Rewrite {
  readonly isPureFunction = isPureFunction;
  private shared: Pick<Scope, 'methods' | 'decimalFormats'> = { methods: new MethodTable(), decimalFormats: new Map() };

  constructor(private readonly host: DotnetHost) {}

  /** Compiles the scripts and starts their processes. Call it before `stylesheet`, which needs their signatures. */
  async start(stylesheet: Stylesheet, { cwd, logLevel }: LaunchConfig): Promise<HostModule> {
    const { signal, log, warn } = this.host;
    warnOfLaterXslt(stylesheet, warn);
    const classes = scriptClasses(stylesheet);
    const endpoints: DotnetSetup['endpoints'] = {};
    const lines: DotnetSetup['lines'] = {};
    const methods: Method[] = [];
    for (const language of new Set(classes.map((each) => each.language))) {
      const own = classes.filter((each) => each.language === language);
      const built = await BUILDERS[language](own, signal);
      signal.throwIfAborted();
      log(built.status);
      const child = new ScriptProcess(built.command, {
        cwd,
        onErrorOutput: (text) => warn(text.trimEnd()),
      });
      signal.addEventListener('abort', () => child.end());
      endpoints[language] = child.endpoint;
      for (const [name, source] of built.sources) lines[name] = source.linePlaces();
      methods.push(...built.methods);
    }
    this.shared.methods = new MethodTable(
      classes.map(({ uri }) => uri),
      methods,
    );
    const effects = new SideEffects(stylesheet, this.shared.methods);
    const data: DotnetSetup = {
      methods: this.shared.methods.callable().map(entryFor),
      endpoints,
      lines,
      logsCalls: logLevel.startsWith('trace'),
      keysCallScripts: stylesheet.declarations.some(
        ({ element }) => xsltName(element) === 'key' && effects.in(element),
      ),
    };
    const threadKilled = (thread: number): void => {
      for (const { turn } of Object.values(endpoints)) giveUpTurn(turn, thread);
    };
    return { file: packagePath('dist', 'dialects', 'dotnet', 'runtime', 'install.js'), data, threadKilled };
  }

  stylesheet(stylesheet: Stylesheet): void {
    // A stylesheet without a file is one that evaluates `use-when` conditions. Those run at compile time, when this
    // dialect's host functions do not exist, so it is not rewritten.
    if (stylesheet.modules[0].file === '') return;
    const { methods } = this.shared;
    this.shared = { methods, decimalFormats: decimalFormats(stylesheet) };
    treatAsVersion1(stylesheet);
    letLastWin(stylesheet);
    adjustInstructions(stylesheet);
    rewriteExpressions(stylesheet, this.shared);
    keepCallOrder(stylesheet, new SideEffects(stylesheet, methods));
    replaceScripts(stylesheet, methods.callable());
  }

  expression({ namespaces }: StaticContext): Rewriter {
    return xpath1Rewriter({ ...this.shared, namespaces, typeOfVariable: () => 'any' });
  }
}

function entryFor({ owner, name, parameters, block, start }: Method): MethodEntry {
  return {
    language: owner.language,
    className: owner.name,
    name,
    label: `${owner.prefix}:${name}`,
    parameters: parameters.map(({ kind }) => kind),
    place: block.placeAt(start),
  };
}
