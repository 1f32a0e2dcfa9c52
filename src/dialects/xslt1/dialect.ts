import type { Engine, HostModule } from '../../engine/engine';
import { COMPUTE, IS_FIRST_RULE, USE } from '../../engine/runtime/vocabulary';
import type { LaunchConfig } from '../../launch/config';
import { packagePath } from '../../package-path';
import type { Place } from '../../problem';
import { contentAsOneNode, xsltName } from '../../stylesheet/dom';
import { codeOf } from '../../stylesheet/expressions';
import type { Stylesheet } from '../../stylesheet/model';
import type { Rewrite, RewriteContext } from '../../stylesheet/rewrite';
import type { Documents } from '../../xml/documents';
import type { Rewriter } from '../../xpath/ast';
import type { StaticContext } from '../../xpath/static-context';
import type { DecimalFormat } from '../xpath1/decimal-format';
import { compute, ours } from '../xpath1/generated-code';
import { xpath1Rewriter } from '../xpath1/rewriter';
import type { Processor, XPath1Scope } from '../xpath1/scope';
import { letLastWin, relaxOutput, takeDecimalFormats, treatAsVersion1 } from './declarations';
import { computeEagerly } from './eager-variables';
import { rewriteExpressions } from './expressions';
import { markRawText } from './raw-text';
import { SideEffects } from './side-effects';

/** What a launch lends to its dialect. */
export interface DialectServices {
  config: LaunchConfig;
  engine: Engine;
  documents: Documents;
  /** Aborting this signal also ends any script processes. */
  signal: AbortSignal;
  log(message: string): void;
  warn(message: string, place?: Place): void;
  /** Like `warn`, for what was found in the stylesheet's text. A launch from the cache repeats it. */
  note(message: string, place?: Place): void;
  /** All rewrites of the stylesheet, this dialect included. */
  rewrites(): Rewrite[];
}

/** Gives a stylesheet the answers of one XSLT 1.0 processor, on any engine. This class has what they all share. */
export abstract class Dialect implements Rewrite {
  /** The path of the module with its `Computations`. */
  readonly computations: string;
  /** XSLT 1.0's processors say nothing of rules that conflict, nor of a module that comes twice. */
  readonly silences = ['XTDE0540', 'SXWN9019'];
  protected abstract readonly processor: Processor;
  protected readonly decimalFormats = new Map<string, DecimalFormat>();

  readonly memory: Rewrite['memory'] = {
    save: () => [[...this.decimalFormats], this.saveFindings()],
    restore: (saved) => {
      const [formats, findings] = saved as [[string, DecimalFormat][], unknown];
      for (const [name, format] of formats) this.decimalFormats.set(name, format);
      this.restoreFindings(findings);
    },
  };

  /** `folder` is the subclass's own. It holds `runtime/computations.ts` and `numbers.xsl`. */
  constructor(
    private readonly folder: string,
    protected readonly host: DialectServices,
  ) {
    this.computations = packagePath('dist', 'dialects', folder, 'runtime', 'computations.js');
  }

  /** Does what must happen once before `stylesheet`. Gives the code that the engine's thread then needs, if any. */
  async start(_stylesheet: Stylesheet): Promise<HostModule | undefined> {
    return undefined;
  }

  stylesheet(stylesheet: Stylesheet, context: RewriteContext): void {
    // A stylesheet without a file is one that evaluates `use-when` conditions. Those run at compile time, when no host
    // function can be called, so it is not rewritten.
    if (stylesheet.modules[0].file === '') return;
    this.prepare(stylesheet);
    for (const [name, format] of takeDecimalFormats(stylesheet)) this.decimalFormats.set(name, format);
    treatAsVersion1(stylesheet);
    letLastWin(stylesheet);
    relaxOutput(stylesheet);
    rewriteExpressions(stylesheet, this.processor);
    const effects = new SideEffects(stylesheet, this.processor);
    computeEagerly(stylesheet, effects);
    this.finish(stylesheet, effects, context);
    markRawText(stylesheet);
    for (const element of stylesheet.modules.flatMap(({ root }) => codeOf(root))) {
      // Later XSLT puts a space between the nodes that it makes these from.
      if (['comment', 'processing-instruction'].includes(xsltName(element) ?? '')) contentAsOneNode(element);
    }
    context.addLibrary('dialects', 'xpath1', 'tree.xsl');
    if (!this.host.engine.runsJavaScript) context.addLibrary('dialects', this.folder, 'numbers.xsl');
  }

  expression(context: StaticContext, locals: string[]): Rewriter {
    return xpath1Rewriter(this.typedScope(context, locals));
  }

  isPureFunction(name: string): boolean {
    const definition = this.processor.functions.get(name);
    if (definition) return !definition.hasEffects;
    return [COMPUTE, USE, IS_FIRST_RULE, ...['tree', 'is-fragment', 'string', 'number'].map(ours)].includes(name);
  }

  protected typedScope(context: StaticContext, locals: string[]): XPath1Scope {
    return {
      ...context,
      processor: this.processor,
      typeOfVariable: () => 'any',
      locals: () => locals,
      syntax: 'typed',
    };
  }

  /** A computation costs another engine a round trip, so there `numbers.xsl` converts the common values itself. */
  protected readonly convert = (to: string, atomic: string): string =>
    this.host.engine.runsJavaScript ? compute(to, atomic) : `${ours(to)}(${atomic})`;

  /** Changes the stylesheet before the shared rewrites, while its XPath is as written. */
  protected abstract prepare(stylesheet: Stylesheet): void;

  protected abstract finish(stylesheet: Stylesheet, effects: SideEffects, context: RewriteContext): void;

  /** What else `stylesheet` has found out, as plain data; see `Rewrite.memory`. */
  protected saveFindings(): unknown {
    return undefined;
  }

  protected restoreFindings(_saved: unknown): void {}
}
