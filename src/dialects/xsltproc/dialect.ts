import type { Element } from 'slimdom';
import { lookUpService } from '../../engine/runtime/lookup';
import { buildFunctionsIn } from '../../inputs/build-functions';
import { xsltName } from '../../stylesheet/dom';
import type { Stylesheet } from '../../stylesheet/model';
import type { Rewrite, RewriteContext } from '../../stylesheet/rewrite';
import type { ElementPlace } from '../../xml';
import { XSLT } from '../../xpath/names';
import { DOCUMENT_INSTRUCTIONS } from '../extensions/exsl-document';
import { EXSLT } from '../namespaces';
import type { Processor } from '../xpath1/scope';
import type { DialectServices } from '../xslt1/dialect';
import { INSTRUCTIONS } from '../xslt1/elements';
import { warnOfLaterXslt } from '../xslt1/later-xslt';
import type { SideEffects } from '../xslt1/side-effects';
import { ExsltDialect } from './exslt/exslt-dialect';
import { xsltprocFunctions } from './exslt/functions';
import { REGEXP_FUNCTIONS } from './exslt/regexp';
import { adjustInstructions, excludePrefixesInIncludes, messagesAsText } from './instructions';
import { LateErrors } from './late-errors';
import { asLibxml2Evaluates } from './libxml2-xpath';
import { rewriteNumberInstructions } from './number-instructions';
import { RecordedCalls } from './recorded-calls';
import { dropToleratedMarkup } from './tolerated-markup';

const PROPERTIES = new Map([
  [`Q{${XSLT}}version`, "'1.0'"],
  [`Q{${XSLT}}vendor`, "'libxslt'"],
  [`Q{${XSLT}}vendor-url`, "'http://xmlsoft.org/XSLT/'"],
]);

/** libxslt also counts the parts of instructions as available. */
const XSLT_ELEMENTS = [...INSTRUCTIONS.keys(), 'when', 'otherwise', 'param', 'with-param', 'sort', 'decimal-format'];

/** XSLT 1.0 as libxslt runs it, in xsltproc, lxml and PHP, with its EXSLT. */
export class XsltprocDialect extends ExsltDialect {
  private readonly elementPlaces = new Map<string, ElementPlace[]>();
  private readonly recorded = new RecordedCalls(buildFunctionsIn(this.host.documents.loader.inputs));

  protected readonly processor: Processor = {
    title: 'xsltproc',
    functions: new Map([
      ...xsltprocFunctions((scope, xpath) => this.dynamic.call(xpath, scope)),
      // The program xsltproc lacks what lxml adds, and a stylesheet may ask.
      ...(this.recorded.processor === 'xsltproc' ? [] : REGEXP_FUNCTIONS),
      ...this.recorded.definitions(),
    ]),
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
    ...this.exsltServices,
    recordedCall: lookUpService((call, turn) => this.recorded.answerTo(call, Number(turn))),
    lineNumber: lookUpService((uri, index) => this.lineNumber(uri, Number(index))),
  };

  constructor(host: DialectServices) {
    super('xsltproc', host);
  }

  protected prepare(stylesheet: Stylesheet): void {
    const { processor, host } = this;
    const isOurs = this.convertUserFunctions(stylesheet);
    warnOfLaterXslt(stylesheet, processor, host.note, isOurs);
    const runs = (element: Element): boolean => isOurs(element) || xsltName(element) === 'document';
    const noteAt = (message: string, element: Element): void => host.note(message, stylesheet.places.get(element));
    dropToleratedMarkup(stylesheet, runs, (fault, element) => noteAt(`${fault}. xsltproc ignores that`, element));
    new LateErrors(stylesheet, processor, noteAt).defer();
    this.dynamic.survey(stylesheet);
    adjustInstructions(stylesheet);
    excludePrefixesInIncludes(stylesheet);
  }

  protected finish(stylesheet: Stylesheet, _: SideEffects, context: RewriteContext): void {
    rewriteNumberInstructions(stylesheet);
    messagesAsText(stylesheet);
    this.finishExslt(stylesheet, DOCUMENT_INSTRUCTIONS, context);
    if (this.recorded.hasAny) context.addLibrary('engine', 'runtime', 'turn.xsl');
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
}
