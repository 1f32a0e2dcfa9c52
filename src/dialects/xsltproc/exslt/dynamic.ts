import fs from 'node:fs';
import { Document, serializeToWellFormedString } from 'slimdom';
import { lookUp } from '../../../engine/runtime/lookup';
import { dbg, GIVEN_FOCUS } from '../../../engine/runtime/vocabulary';
import { variableByIndex } from '../../../instrument/join-runtime';
import { packagePath } from '../../../package-path';
import { XPATH1 } from '../../../program/compatibility-mode';
import { STYLESHEET, translate } from '../../../program/translate';
import { createXslt, declareNamespace, namespacesAt } from '../../../stylesheet/dom';
import { codeOf } from '../../../stylesheet/expressions';
import type { Stylesheet } from '../../../stylesheet/model';
import type { RewriteContext } from '../../../stylesheet/rewrite';
import { rewrite } from '../../../xpath/ast';
import { localNameOf, XS } from '../../../xpath/names';
import { parseXPath } from '../../../xpath/parser';
import type { StaticContext } from '../../../xpath/static-context';
import { EXSLT, SAXON6 } from '../../namespaces';
import { ours, raiseIfReached } from '../../xpath1/generated-code';
import type { Operand } from '../../xpath1/operand';
import { xpath1Rewriter } from '../../xpath1/rewriter';
import type { XPath1Scope } from '../../xpath1/scope';
import type { DialectServices } from '../../xslt1/dialect';
import { globalsOf } from '../../xslt1/variables';

/** A call of `dyn:evaluate`, as far as its argument's meaning depends on it. */
interface Site {
  context: StaticContext;
  locals: string[];
  place?: XPath1Scope['place'];
}

const [A, B, FOCUS, LOCALS] = ['a', 'b', 'here', 'locals'].map((name) => `$${ours(name)}`);

/** Counts the evaluations around a text. They pass no probe, so nothing else would end a recursion of theirs. */
const DEPTH = ours('depth');
/** xsltproc allows ten times as many, but SaxonJS would need minutes to get that deep. */
const MAX_DEPTH = 300;

/** What `xsl:evaluate` cannot reach by itself, in the form that `translate` expects. */
const ACCESS = `map{${Object.entries({
  function: `function(${A}, ${B}) { function-lookup(${A}, ${B}) }`,
  key: `function(${A}, ${B}, ${FOCUS}) { key(${A}, ${B}, ${FOCUS}) }`,
  global: `function(${A}) { ${ours('global')}(${A}) }`,
}).map(([name, code]) => `'${name}': ${code}`)}}`;

/** `dyn:evaluate`. Its text is translated while the run waits, just as an expression that is typed at a stop. */
export class DynamicEvaluation {
  /** The names of the globals. Absent if the stylesheet declares no namespace that has such a function. */
  globals?: string[];
  /** Further namespaces that have such a function. */
  moreNamespaces: string[] = [];
  readonly sites: Site[] = [];
  private readonly siteNumbers = new Map<string, number>();

  /** `isOwnFunction` is asked about the key of a function, such as `Q{uri}name#2`. */
  constructor(
    private readonly host: DialectServices,
    private readonly isOwnFunction: (key: string) => boolean,
  ) {}

  survey(stylesheet: Stylesheet): void {
    const scopes = new Set(stylesheet.modules.flatMap(({ root }) => [root, ...codeOf(root)].map(namespacesAt)));
    const isDeclared = [...scopes]
      .flatMap(Object.values)
      .some((uri) => [EXSLT.dyn, SAXON6, ...this.moreNamespaces].includes(uri));
    this.globals = isDeclared ? [...globalsOf(stylesheet).keys()].filter((name) => name.startsWith('Q{')) : undefined;
  }

  /** Adds what the expressions from `call` need. */
  declare({ modules: [{ root }] }: Stylesheet, context: RewriteContext): void {
    if (!this.globals) return;
    const element = root.appendChild(createXslt(root, 'function', { name: ours('global') }));
    element.append(createXslt(root, 'param', { name: ours('a') }));
    element.append(createXslt(root, 'sequence', { select: variableByIndex(this.globals, A as string) }));
    context.addLibrary('dialects', 'xsltproc', 'exslt', 'dynamic.xsl');
  }

  call(xpath: Operand, scope: XPath1Scope): string {
    const { literal } = xpath;
    const known = scope.syntax === 'typed' && literal !== undefined && parseXPath(literal);
    if (known) return `(${rewrite(literal, known, xpath1Rewriter(scope))})`;
    if (!this.globals) {
      return raiseIfReached('XTDE1425', `To evaluate a computed string here, the stylesheet must declare ${EXSLT.dyn}`);
    }
    const { namespaces, defaultElementNamespace, baseUri, place } = scope;
    const locals = scope.locals().filter((name) => name !== DEPTH && name !== GIVEN_FOCUS);
    const depth = scope.locals().includes(DEPTH) ? `$${DEPTH} + 1` : 1;
    const site = this.numberOf({
      context: { namespaces, defaultElementNamespace, baseUri, isXPath1: true },
      locals,
      place,
    });
    const code = `${ours('compiled')}(string(${lookUp('dynamicCode', xpath.asString(), `'${site}'`)}))`;
    return `${code}(${ACCESS}, [., position(), last(), current(), ${depth}], [${locals.map((name) => `$${name}`)}])`;
  }

  /** The code for dynamic.xsl. As in xsltproc, text that is not XPath gives a warning and no nodes. */
  codeFor(xpath: string, siteNumber: string): string {
    const { context, locals, place } = this.sites[Number(siteNumber)] as Site;
    const translation = translate(xpath, context, { has: this.isOwnFunction }, this.host.rewrites(), [
      ...locals,
      DEPTH,
    ]);
    if (!translation && xpath !== '')
      this.host.warn(`dyn:evaluate() gives no nodes, as "${xpath}" is not XPath`, place);
    const { body = '()', variables = [] } = translation ?? {};
    const bindings = variables.map((name) => `let $${name} := ${this.valueOf(name, locals)} return `).join('');
    const element = new Document().createElementNS(null, 'code');
    for (const [prefix, uri] of Object.entries(context.namespaces)) {
      if (prefix !== '' && prefix !== 'xml') declareNamespace(element, prefix, uri);
    }
    const guard = `if (${FOCUS}(5) gt ${MAX_DEPTH}) then ${lookUp('dynamicRecursion', `'${siteNumber}'`)}`;
    element.textContent = `function($${STYLESHEET}, ${FOCUS}, ${LOCALS}) { ${FOCUS}(1) ! (${guard} else ${bindings}(${body})) }`;
    return serializeToWellFormedString(element);
  }

  warnOfRecursion(siteNumber: string): void {
    const message =
      'dyn:evaluate() seems to call itself without end. As in xsltproc, the innermost call gives no nodes';
    this.host.warn(message, this.sites[Number(siteNumber)]?.place);
  }

  private valueOf(name: string, locals: string[]): string {
    if (name === XPATH1) {
      const code = fs.readFileSync(packagePath('src', 'engine', 'runtime', 'xpath1.xpath'), 'utf8');
      return `(${code.replaceAll('xs:', `Q{${XS}}`)})((), ())`;
    }
    const inFocus = [...['position', 'last', 'current'].map(dbg), DEPTH].indexOf(name);
    if (inFocus >= 0) return `${FOCUS}(${inFocus + 2})`;
    if (locals.includes(name)) return `${LOCALS}(${locals.indexOf(name) + 1})`;
    if (this.globals?.includes(name)) return `$${STYLESHEET}?global(${this.globals.indexOf(name)})`;
    return raiseIfReached('XPST0008', `dyn:evaluate() names the variable $${localNameOf(name)}, which is not declared`);
  }

  /** The stylesheet is rewritten anew for each side program, whose calls must get the same numbers. */
  private numberOf(site: Site): number {
    const key = JSON.stringify(site);
    if (!this.siteNumbers.has(key)) this.siteNumbers.set(key, this.sites.push(site) - 1);
    return this.siteNumbers.get(key) as number;
  }

  restore(globals: string[] | undefined, sites: Site[]): void {
    this.globals = globals;
    for (const site of sites) this.numberOf(site);
  }
}
