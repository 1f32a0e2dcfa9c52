import { type Attr, Document, type Element } from 'slimdom';
import type { ElementPlace } from '../xml';
import { XML, XSLT } from '../xpath/names';
import { parseXPath } from '../xpath/parser';
import { valueTemplateAsExpression } from '../xpath/value-template';
import {
  baseUriAt,
  createXslt,
  declareNamespace,
  expandedNameOf,
  inheritedAttribute,
  isSignificant,
  isStatic,
  isText,
  namespacesAt,
  setAttributes,
  standardAttribute,
  xsltName,
} from './dom';
import type { Module, Stylesheet } from './model';

/** Compiles and runs a stylesheet from `xsl:initial-template`, and gives its result. */
export type StaticEvaluator = (questions: Stylesheet) => Promise<string>;

/** The name of the static variable that says whether an element is included, or undefined if it always is. */
export type Inclusion = string | undefined;

/** The URI of the stylesheet of questions. It is not the main module's, as `doc('')` must read the user's file. */
const QUESTIONS_URI = 'file:///xslt-dap/static-questions.xsl';

interface Question {
  name: string;
  apply(answer: string | boolean): void;
}

/**
 * Applies `use-when` and shadow attributes, so that all later stages see what the engine will compile. The engine
 * itself answers, as `function-available` and `system-property` depend on it: each question becomes a static variable,
 * in order among the user's own.
 */
export class StaticQuestions {
  private readonly root = new Document().createElementNS(XSLT, 'xsl:stylesheet');
  private readonly places: Stylesheet['places'] = new WeakMap();
  private readonly settledNames = new Set<string>();
  private open: Question[] = [];
  private count = 0;

  constructor(
    private readonly userPlaces: Stylesheet['places'],
    private readonly evaluate: StaticEvaluator,
  ) {
    declareNamespace(this.root, 'xsl', XSLT);
    this.root.setAttribute('version', '3.0');
  }

  get hasOpenQuestions(): boolean {
    return this.open.length > 0;
  }

  get hasStaticVariables(): boolean {
    return this.settledNames.size > 0;
  }

  /** Adds the questions for an element's `use-when` and shadow attributes. Returns the inclusion for its children. */
  visit(element: Element, module: Module, outer: Inclusion): Inclusion {
    const original = isStatic(element) || element.hasAttribute('_static') ? element.cloneNode(true) : undefined;
    const condition = standardAttribute(element, 'use-when');
    let inclusion = outer;
    if (condition !== null) {
      element.removeAttributeNS(xsltName(element) ? null : XSLT, 'use-when');
      inclusion = this.askCondition(condition, element, module, outer, (included) => {
        if (included) return;
        if (element === module.root) element.replaceChildren();
        else removeAndJoinText(element);
      });
    }
    if (xsltName(element)) {
      for (const attribute of element.attributes.filter(isShadow))
        this.askShadow(element, attribute, module, inclusion);
    }
    if (original && element.parentNode === module.root) this.declare(original, element, module, inclusion);
    return inclusion;
  }

  async settle(): Promise<void> {
    const questions = this.open;
    this.open = [];
    const root = this.root.cloneNode(true);
    const places: Stylesheet['places'] = new WeakMap();
    this.root.children.forEach((child, index) => {
      places.set(root.children[index] as Element, this.places.get(child) as ElementPlace);
    });
    const answers = `[${questions.map(({ name }) => `$${name}`).join(',')}]`;
    root.append(createXslt(root, 'output', { method: 'json' }));
    const template = root.appendChild(createXslt(root, 'template', { name: 'xsl:initial-template' }));
    template.append(createXslt(root, 'sequence', { select: answers }));

    const module = { uri: QUESTIONS_URI, file: '', root };
    const declarations = root.children.map((element) => ({ element, module, precedence: 0, lowestImported: 0 }));
    const result: (string | boolean)[] = JSON.parse(await this.evaluate({ modules: [module], declarations, places }));
    for (const [index, question] of questions.entries()) question.apply(result[index] as string | boolean);
  }

  private askShadow(element: Element, shadow: Attr, module: Module, inclusion: Inclusion): void {
    const name = shadow.localName.slice(1);
    // An ill-formed template stays for the engine to report.
    const expression = valueTemplateAsExpression(shadow.value);
    if (expression === undefined || name === 'use-when') return;
    this.ask(element, module, inclusion && `$${inclusion}`, expression, (value) => {
      element.removeAttributeNode(shadow);
      element.setAttribute(name, String(value));
    });
  }

  private askCondition(
    condition: string,
    element: Element,
    module: Module,
    outer: Inclusion,
    apply: Question['apply'],
  ): string {
    const test = parseXPath(condition) ? `boolean((${condition}))` : condition;
    // A condition normally goes in `select`, where rewrites apply to it. But SaxonJS ignores xpath-default-namespace in
    // a static `select`, so under that attribute the condition goes in `use-when`.
    return !outer && inheritedAttribute(element, 'xpath-default-namespace')
      ? this.ask(element, module, test, 'true()', apply)
      : this.ask(element, module, outer && `$${outer}`, test, apply);
  }

  /**
   * Adds a question, and returns the name of its variable. The answer is the value of `select`, or false if `useWhen`
   * is given and does not hold.
   */
  private ask(
    element: Element,
    module: Module,
    useWhen: string | undefined,
    select: string,
    apply: Question['apply'],
  ): string {
    const name = `Q{urn:xslt-dap:static}q${this.count++}`;
    const add = (value: string, condition?: string): void => {
      this.append(
        createXslt(element, 'variable', { name, static: 'yes', select: value, 'use-when': condition }),
        element,
        module,
      );
    };
    add(select, useWhen);
    if (useWhen) add('false()', `not(${useWhen})`);
    this.open.push({ name, apply });
    return name;
  }

  private declare(copy: Element, element: Element, module: Module, inclusion: Inclusion): void {
    // A static variable may be declared at several precedences, but only with one value, so one copy is enough.
    if (this.settledNames.has(expandedNameOf(element))) return;
    if (!inclusion) this.settledNames.add(expandedNameOf(element));
    this.append(setAttributes(copy, { 'use-when': inclusion && `$${inclusion}` }), element, module);
  }

  /** Adds a declaration with the static context that `origin` has. */
  private append(declaration: Element, origin: Element, module: Module): void {
    for (const [prefix, uri] of Object.entries(namespacesAt(origin))) {
      if (prefix !== 'xml') declareNamespace(declaration, prefix, uri);
    }
    declaration.setAttributeNS(XML, 'xml:base', baseUriAt(origin, module.uri));
    setAttributes(declaration, { 'xpath-default-namespace': inheritedAttribute(origin, 'xpath-default-namespace') });
    this.places.set(this.root.appendChild(declaration), this.userPlaces.get(origin) as ElementPlace);
  }
}

function isShadow(attribute: Attr): boolean {
  return attribute.namespaceURI === null && attribute.localName.startsWith('_');
}

/**
 * Removes an element that `use-when` excludes, and joins the text around it. XSLT 3.0, 4.3 strips white space first, so
 * blank text on one side must not become part of the text on the other.
 */
function removeAndJoinText(element: Element): void {
  const parent = element.parentNode;
  for (const node of [element.previousSibling, element.nextSibling]) {
    if (node && isText(node) && !isSignificant(node) && xsltName(parent) !== 'text') node.remove();
  }
  element.remove();
  parent?.normalize();
}
