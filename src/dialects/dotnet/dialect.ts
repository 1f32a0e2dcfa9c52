import type { HostModule } from '../../engine/engine';
import { packagePath } from '../../package-path';
import { Problem } from '../../problem';
import { xsltName } from '../../stylesheet/dom';
import { codeOf } from '../../stylesheet/expressions';
import type { Stylesheet } from '../../stylesheet/model';
import type { Rewrite } from '../../stylesheet/rewrite';
import { localNameOf, uriOf, XSLT } from '../../xpath/names';
import { MSXSL } from '../namespaces';
import { compute, raiseIfReached } from '../xpath1/generated-code';
import type { FunctionDefinition, Processor } from '../xpath1/scope';
import { Dialect } from '../xslt1/dialect';
import { INSTRUCTIONS } from '../xslt1/elements';
import { warnOfLaterXslt } from '../xslt1/later-xslt';
import { SideEffects } from '../xslt1/side-effects';
import { FUNCTIONS } from './functions';
import type { ScriptAnswers } from './runtime/script-answers';
import type { DotnetSetup } from './runtime/setup';
import { MethodTable } from './scripts/method-table';
import { scriptClasses } from './scripts/script-classes';
import { orderArguments } from './stylesheet/argument-order';
import { lazyPath } from './stylesheet/lazy-paths';
import { definitionOfMethod } from './stylesheet/script-calls';
import { replaceScripts } from './stylesheet/script-functions';

const PROPERTIES = new Map([
  [`Q{${XSLT}}version`, '1'],
  [`Q{${XSLT}}vendor`, "'Microsoft'"],
  [`Q{${XSLT}}vendor-url`, "'http://www.microsoft.com'"],
  [`Q{${MSXSL}}version`, "'v4.0.30319'"],
]);

/** XSLT 1.0 as .NET's XslCompiledTransform runs it. */
export class DotnetDialect extends Dialect {
  readonly services: Rewrite['services'] = {
    script: async (call) => JSON.stringify(await this.answers?.replyTo(JSON.parse(call))),
  };
  private methods = new MethodTable();
  private answers?: ScriptAnswers;

  protected readonly processor: Processor = {
    title: '.NET',
    functions: new Map(FUNCTIONS),
    elements: [...INSTRUCTIONS.keys()].map((name) => `Q{${XSLT}}${name}`),
    properties: PROPERTIES,
    decimalFormats: this.decimalFormats,
    nodeSetFunction: 'msxsl:node-set',
    passesFragmentsAsNodes: false,
    convert: this.convert,
    sortKey: (text) => compute('sortKey', text),
    overload: (...call) => this.methodFor(...call),
    rewrite: (node, parts, _, scope) => (scope.syntax === 'pattern' ? undefined : lazyPath(node, parts, scope)),
  };

  constructor(host: ConstructorParameters<typeof Dialect>[1]) {
    super('dotnet', host);
  }

  /** Compiles the scripts and starts their processes, as `stylesheet` needs their signatures. */
  override async start(stylesheet: Stylesheet): Promise<HostModule | undefined> {
    const { host, processor } = this;
    warnOfLaterXslt(stylesheet, processor, host.note);
    const scripts = scriptClasses(stylesheet, host.documents.loader.inputs);
    if (scripts.length === 0 && !host.config.extensionObjects) return undefined;
    if (!host.engine.runsJavaScript) {
      const message = 'Script blocks and extension objects run only on SaxonJS. Set "engine" to "auto" or "compiled".';
      throw new Problem(message, { blame: 'configuration', place: scripts[0]?.blocks[0]?.place });
    }
    const { startScripts }: typeof import('./start-scripts') = require('./start-scripts');
    const { methods, answers, setup } = await startScripts(scripts, host);
    this.methods = methods;
    this.answers = answers;
    const called: FunctionDefinition = { result: 'any', parameters: [], arity: [0, Infinity], hasEffects: true };
    for (const name of methods.publicNames()) if (!FUNCTIONS.has(name)) processor.functions.set(name, called);
    const effects = new SideEffects(stylesheet, processor);
    const keysCallScripts = stylesheet.declarations.some(
      ({ element }) => xsltName(element) === 'key' && effects.in(element),
    );
    const file = packagePath('dist', 'dialects', 'dotnet', 'runtime', 'script-calls.js');
    return { file, data: { ...setup, keysCallScripts } satisfies DotnetSetup };
  }

  protected prepare({ modules }: Stylesheet): void {
    for (const sort of modules.flatMap(({ root }) => codeOf(root)).filter((each) => xsltName(each) === 'sort')) {
      // .NET always sorts by a language's collation; the engines do so only when they are given a language.
      if (!sort.hasAttribute('lang') && !sort.hasAttribute('collation')) sort.setAttribute('lang', 'en');
    }
  }

  protected finish(stylesheet: Stylesheet, effects: SideEffects): void {
    orderArguments(stylesheet, effects);
    replaceScripts(stylesheet, this.methods.callable);
  }

  private methodFor(...[name, arity, written, place]: Parameters<NonNullable<Processor['overload']>>) {
    const owner = FUNCTIONS.has(name) ? undefined : this.methods.classFor(uriOf(name));
    if (!owner) return undefined;
    const method = this.methods.bind(owner, localNameOf(name), arity);
    if (typeof method !== 'string') return definitionOfMethod(method, this.methods.callable.indexOf(method), written);
    const message = `Cannot call ${written}(): ${method}`;
    // .NET binds the methods of a script when it compiles, and those of an extension object when they are called.
    const write = (): string => {
      if (owner.blocks.length > 0) throw new Problem(message, { code: 'XPST0017', place });
      return raiseIfReached('XTDE1425', message);
    };
    return { result: 'later', parameters: [], arity: [arity, arity], write } satisfies FunctionDefinition;
  }
}
