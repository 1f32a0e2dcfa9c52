import type { Element } from 'slimdom';
import { lookUpService } from '../../engine/runtime/lookup';
import { LOOK_UP } from '../../engine/runtime/vocabulary';
import { Problem } from '../../problem';
import { xsltName } from '../../stylesheet/dom';
import type { Stylesheet } from '../../stylesheet/model';
import type { Rewrite, RewriteContext } from '../../stylesheet/rewrite';
import type { ElementPlace } from '../../xml';
import type { Rewriter } from '../../xpath/ast';
import { XSLT } from '../../xpath/names';
import type { StaticContext } from '../../xpath/static-context';
import { DOCUMENT_INSTRUCTIONS, rewriteDocumentInstructions } from '../extensions/exsl-document';
import { EXSLT } from '../namespaces';
import { ours } from '../xpath1/generated-code';
import type { Processor } from '../xpath1/scope';
import { Dialect, type DialectServices } from '../xslt1/dialect';
import { INSTRUCTIONS } from '../xslt1/elements';
import { warnOfLaterXslt } from '../xslt1/later-xslt';
import type { SideEffects } from '../xslt1/side-effects';
import { DynamicEvaluation } from './exslt/dynamic';
import { xsltprocFunctions } from './exslt/functions';
import { type UserFunctionSignature, UserFunctions } from './exslt/user-functions';
import { adjustInstructions, messagesAsText } from './instructions';
import { LateErrors } from './late-errors';
import { asLibxml2Evaluates } from './libxml2-xpath';
import { rewriteNumberInstructions } from './number-instructions';
import { dropToleratedMarkup } from './tolerated-markup';

const PROPERTIES = new Map([
  [`Q{${XSLT}}version`, "'1.0'"],
  [`Q{${XSLT}}vendor`, "'libxslt'"],
  [`Q{${XSLT}}vendor-url`, "'http://xmlsoft.org/XSLT/'"],
]);

/** libxslt also counts the parts of instructions as available. */
const XSLT_ELEMENTS = [...INSTRUCTIONS.keys(), 'when', 'otherwise', 'param', 'with-param', 'sort', 'decimal-format'];

const LIBRARY_FUNCTIONS = ['tokens', 'replace', 'distinct', 'mapped'].map(ours);

type Findings = [[string, UserFunctionSignature][], string[] | null, DynamicEvaluation['sites']];

/** XSLT 1.0 as libxslt runs it, in xsltproc, lxml and PHP, with its EXSLT. */
export class XsltprocDialect extends Dialect {
  private readonly elementPlaces = new Map<string, ElementPlace[]>();
  private readonly unreadable = new Set<string>();
  private readonly userFunctions = new UserFunctions();
  private readonly dynamic = new DynamicEvaluation(this.host, (key) =>
    this.userFunctions.signatures.has(key.replace(/#\d+$/, '')),
  );

  protected readonly processor: Processor = {
    title: 'xsltproc',
    functions: xsltprocFunctions((scope, xpath) => this.dynamic.call(xpath, scope)),
    elements: [...XSLT_ELEMENTS.map((name) => `Q{${XSLT}}${name}`), ...DOCUMENT_INSTRUCTIONS, `Q{${EXSLT.func}}result`],
    properties: PROPERTIES,
    decimalFormats: this.decimalFormats,
    nodeSetFunction: 'exsl:node-set',
    passesFragmentsAsNodes: true,
    convert: this.convert,
    sortKey: (text) => text,
    overload: (name, _, written) => this.userFunctions.definitionOf(name, written),
    rewrite: asLibxml2Evaluates,
  };

  readonly services: Rewrite['services'] = {
    dynamicCode: lookUpService((xpath, site) => this.dynamic.codeFor(xpath, site)),
    dynamicRecursion: lookUpService((site) => void this.dynamic.warnOfRecursion(site)),
    lineNumber: lookUpService((uri, index) => this.lineNumber(uri, Number(index))),
    readableUri: lookUpService((href, base) => this.readableUri(href, base)),
  };

  constructor(host: DialectServices) {
    super('xsltproc', host);
  }

  /** At a stop, EXSLT's usual prefixes need no declaration. */
  override expression(context: StaticContext, locals: string[]): Rewriter {
    return super.expression({ ...context, namespaces: { ...EXSLT, ...context.namespaces } }, locals);
  }

  override isPureFunction(name: string): boolean {
    return super.isPureFunction(name) || name === LOOK_UP || LIBRARY_FUNCTIONS.includes(name);
  }

  protected prepare(stylesheet: Stylesheet): void {
    const { processor, host } = this;
    this.userFunctions.convert(stylesheet);
    this.admitUserFunctions();
    const isOurs = (element: Element): boolean => this.userFunctions.made.has(element);
    warnOfLaterXslt(stylesheet, processor, host.note, isOurs);
    const runs = (element: Element): boolean => isOurs(element) || xsltName(element) === 'document';
    const noteAt = (message: string, element: Element): void => host.note(message, stylesheet.places.get(element));
    dropToleratedMarkup(stylesheet, runs, (fault, element) => noteAt(`${fault}. xsltproc ignores that`, element));
    new LateErrors(stylesheet, processor, noteAt).defer();
    this.dynamic.survey(stylesheet);
    adjustInstructions(stylesheet);
  }

  protected finish(stylesheet: Stylesheet, _: SideEffects, context: RewriteContext): void {
    rewriteNumberInstructions(stylesheet);
    messagesAsText(stylesheet);
    this.userFunctions.finish();
    rewriteDocumentInstructions(stylesheet, DOCUMENT_INSTRUCTIONS, context);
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

  /** The line on which the start tag ends of the element with this index in a document. */
  private lineNumber(uri: string, index: number): string | undefined {
    const { documents } = this.host;
    const resolved = uri && documents.resolve(uri);
    if (!documents.loaded().some((each) => each.uri === resolved)) return undefined;
    const places = this.elementPlaces.get(resolved) ?? documents.loader.elementPlaces(resolved);
    this.elementPlaces.set(resolved, places);
    return places[index]?.endLine.toString();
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
        warn(`${error.message}. As in xsltproc, document() gives no node for it`, error.place);
      this.unreadable.add(uri);
      return undefined;
    }
  }
}
