import type { Element } from 'slimdom';
import { xsltName } from '../../stylesheet/dom';
import { codeOf } from '../../stylesheet/expressions';
import type { Stylesheet } from '../../stylesheet/model';
import type { RewriteContext } from '../../stylesheet/rewrite';
import { stringLiteral } from '../../xpath/ast';
import { FN, XSLT } from '../../xpath/names';
import { javaMethodOf } from '../extensions/java-methods';
import { XALAN } from '../namespaces';
import { compute, ours } from '../xpath1/generated-code';
import type { FunctionDefinition, Processor } from '../xpath1/scope';
import type { DialectServices } from '../xslt1/dialect';
import { INSTRUCTIONS } from '../xslt1/elements';
import { warnOfLaterXslt } from '../xslt1/later-xslt';
import type { SideEffects } from '../xslt1/side-effects';
import { ExsltDialect } from '../xsltproc/exslt/exslt-dialect';
import { xalanFunctions } from './functions';
import { prepareRedirects, REDIRECT_WRITES } from './redirects';

export type XalanName = 'xsltc' | 'xalan';

const VENDORS = { xsltc: 'Apache Software Foundation (Xalan XSLTC)', xalan: 'Apache Software Foundation' };

/** XSLT 1.0 as Apache Xalan 2.7 runs it, or as its compiler XSLTC does, which is the JDK's own processor. */
export class XalanDialect extends ExsltDialect {
  readonly services = this.exsltServices;
  protected readonly processor: Processor;

  constructor(
    private readonly name: XalanName,
    host: DialectServices,
  ) {
    super('xalan', host);
    const isCompiler = name === 'xsltc';
    if (!isCompiler) this.dynamic.moreNamespaces = [XALAN];
    this.processor = {
      title: isCompiler ? "the JDK's XSLTC" : 'Xalan',
      functions: xalanFunctions(name, (scope, xpath) => this.dynamic.call(xpath, scope)),
      elements: [...[...INSTRUCTIONS.keys()].map((each) => `Q{${XSLT}}${each}`), ...REDIRECT_WRITES],
      properties: new Map([
        [`Q{${XSLT}}version`, "'1.0'"],
        [`Q{${XSLT}}vendor`, stringLiteral(VENDORS[name])],
        [`Q{${XSLT}}vendor-url`, "'http://xml.apache.org/xalan-j'"],
      ]),
      decimalFormats: this.decimalFormats,
      nodeSetFunction: 'xalan:nodeset',
      passesFragmentsAsNodes: false,
      convert: (to, atomic) => this.convert(to === 'number' && isCompiler ? 'javaNumber' : to, atomic),
      sortKey: (text, sort) =>
        sortsAsEnglish(sort)
          ? compute('collationKey', text, stringLiteral(sort.getAttribute('case-order') ?? ''))
          : text,
      overload: (called, _, written) =>
        this.userFunctions.definitionOf(called, written) ?? (javaMethodOf(called) ? JAVA_METHOD : undefined),
      isAvailable: (called) => /^javax?\./.test(javaMethodOf(called) ?? ''),
    };
  }

  override isPureFunction(name: string): boolean {
    return super.isPureFunction(name) || name === ours('javaNumber');
  }

  protected prepare(stylesheet: Stylesheet): void {
    const isOurs = this.name === 'xalan' ? this.convertUserFunctions(stylesheet) : undefined;
    warnOfLaterXslt(stylesheet, this.processor, this.host.note, isOurs);
    this.dynamic.survey(stylesheet);
    prepareRedirects(stylesheet, this.host.note);
  }

  protected finish(stylesheet: Stylesheet, _: SideEffects, context: RewriteContext): void {
    for (const sort of stylesheet.modules.flatMap(({ root }) => codeOf(root))) {
      if (
        xsltName(sort) !== 'sort' ||
        !sortsAsEnglish(sort) ||
        (sort.getAttribute('data-type')?.trim() ?? 'text') !== 'text'
      )
        continue;
      for (const name of ['lang', 'case-order']) sort.removeAttribute(name);
      sort.setAttribute('collation', `${FN}/collation/codepoint`);
    }
    this.finishExslt(stylesheet, REDIRECT_WRITES, context);
  }
}

/** The call stays as it is, for the rewrite `javaMethods`. */
const JAVA_METHOD: FunctionDefinition = { result: 'any', parameters: ['any'], arity: [0, Infinity], hasEffects: true };

/** For another language, the engine's own collation is used. */
function sortsAsEnglish(sort: Element): boolean {
  return /^(en\b.*)?$/.test(sort.getAttribute('lang') ?? '');
}
