import type { Element } from 'slimdom';
import { lookUpService } from '../../../engine/runtime/lookup';
import { LOOK_UP } from '../../../engine/runtime/vocabulary';
import { Problem } from '../../../problem';
import type { Stylesheet } from '../../../stylesheet/model';
import type { Rewrite, RewriteContext } from '../../../stylesheet/rewrite';
import type { Rewriter } from '../../../xpath/ast';
import type { StaticContext } from '../../../xpath/static-context';
import { rewriteDocumentInstructions } from '../../extensions/exsl-document';
import { EXSLT } from '../../namespaces';
import { ours } from '../../xpath1/generated-code';
import { Dialect } from '../../xslt1/dialect';
import { DynamicEvaluation } from './dynamic';
import type { UserFunctionSignature } from './user-functions';
import { UserFunctions } from './user-functions';

const LIBRARY_FUNCTIONS = ['tokens', 'elements', 'replace', 'distinct', 'mapped'].map(ours);

type Findings = [[string, UserFunctionSignature][], string[] | null, DynamicEvaluation['sites']];

/** What the dialects with EXSLT share: `func:function`, `dyn:evaluate`, and a `document()` that forgives a missing file. */
export abstract class ExsltDialect extends Dialect {
  private readonly unreadable = new Set<string>();
  protected readonly userFunctions = new UserFunctions();
  protected readonly dynamic = new DynamicEvaluation(this.host, (key) =>
    this.userFunctions.signatures.has(key.replace(/#\d+$/, '')),
  );

  protected readonly exsltServices: Rewrite['services'] = {
    dynamicCode: lookUpService((xpath, site) => this.dynamic.codeFor(xpath, site)),
    dynamicRecursion: lookUpService((site) => void this.dynamic.warnOfRecursion(site)),
    readableUri: lookUpService((href, base) => this.readableUri(href, base)),
  };

  /** At a stop, EXSLT's usual prefixes need no declaration. */
  override expression(context: StaticContext, locals: string[]): Rewriter {
    return super.expression({ ...context, namespaces: { ...EXSLT, ...context.namespaces } }, locals);
  }

  override isPureFunction(name: string): boolean {
    return super.isPureFunction(name) || name === LOOK_UP || LIBRARY_FUNCTIONS.includes(name);
  }

  /** Turns each `func:function` into XSLT. Gives the test for the elements that this has made. */
  protected convertUserFunctions(stylesheet: Stylesheet): (element: Element) => boolean {
    this.userFunctions.convert(stylesheet);
    this.admitUserFunctions();
    return (element) => this.userFunctions.made.has(element);
  }

  protected finishExslt(stylesheet: Stylesheet, documentInstructions: string[], context: RewriteContext): void {
    this.userFunctions.finish();
    rewriteDocumentInstructions(stylesheet, documentInstructions, context);
    this.dynamic.declare(stylesheet, context);
    context.addLibrary('dialects', 'xsltproc', 'exslt', 'nodes.xsl');
  }

  protected override saveFindings(): Findings {
    return [[...this.userFunctions.signatures], this.dynamic.globals ?? null, this.dynamic.sites];
  }

  protected override restoreFindings([signatures, globals, sites]: Findings): void {
    for (const [name, signature] of signatures) this.userFunctions.signatures.set(name, signature);
    this.admitUserFunctions();
    this.dynamic.restore(globals ?? undefined, sites);
  }

  /** Lets `function-available` know the stylesheet's own functions. Their calls go by `overload`. */
  private admitUserFunctions(): void {
    for (const name of this.userFunctions.signatures.keys()) {
      this.processor.functions.set(name, { result: 'any', parameters: [], arity: [0, Infinity] });
    }
  }

  private readableUri(href: string, base: string): string | undefined {
    const { documents, warn } = this.host;
    const uri = documents.loader.resolve(href, base || 'file:///');
    try {
      documents.read(uri);
      return uri;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      if (!this.unreadable.has(uri))
        warn(`${error.message}. As in ${this.processor.title}, document() gives no node for it`, error.place);
      this.unreadable.add(uri);
      return undefined;
    }
  }
}
