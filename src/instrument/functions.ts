import type { Element } from 'slimdom';
import { CALLER, dbg, START_PASS } from '../engine/runtime/vocabulary';
import {
  createXslt,
  declareNamespace,
  expandedNameOf,
  isYes,
  namespacesAt,
  xsltChildren,
  xsltName,
} from '../stylesheet/dom';
import { codeOf, walkXPath, type XPathHolder, xpathIn } from '../stylesheet/expressions';
import type { Stylesheet } from '../stylesheet/model';
import type { Expression, Rewriter } from '../xpath/ast';
import { expandName, FN, localNameOf, type Namespaces, uriOf, XSLT } from '../xpath/names';
import type { PackageCalls } from './package-calls';
import { Key } from './reach';
import { arityOf, functionKey, hasMemory } from './signatures';
import { createTagged } from './tagged';

/**
 * A *twin* is the form of a user's function that takes a call record as its last argument. `padding` unused arguments
 * come before that, to give the twin an arity that is not taken.
 */
interface Twin {
  /** The twin's own name. Where possible it has none and keeps the user's name, because error messages quote that. */
  name?: string;
  padding: number;
}

/** Expressions for a call record: as a function takes it, and as `fn:transform` does. */
export interface Caller {
  record: string;
  forPasses: string;
}

const ORIGINAL = `Q{${XSLT}}original`;

/** Standard functions that call their function arguments themselves, and keep none for later. */
const CALLS_ITS_ARGUMENT = new Set(['for-each', 'filter', 'fold-left', 'fold-right', 'for-each-pair', 'sort', 'apply']);

/**
 * Passes each function its call record, as an extra argument. The original arity stays as a wrapper, for callers that
 * cannot pass a record, such as patterns and function items.
 */
export class Functions {
  /** Whether the stylesheet can make a function item that runs its own code. */
  makesItems = false;
  usesGeneratedIds = false;
  private readonly twins = new Map<string, Twin>();

  constructor(
    stylesheet: Stylesheet,
    private readonly packageCalls: PackageCalls,
  ) {
    const declared = stylesheet.declarations.map(({ element }) => element).filter((e) => xsltName(e) === 'function');
    const taken = new Set(packageCalls.declared);
    const seesArities = this.survey(stylesheet, taken);
    // An extra argument would defeat a memo function's cache, or change a signature that another package relies on.
    const keepsItsSignature = (element: Element): boolean =>
      hasMemory(element) ||
      hasOptionalParam(element) ||
      element.getAttribute('visibility')?.trim() === 'abstract' ||
      packageCalls.isOverridden(functionKey(element));
    const untouchable = new Set(declared.filter(keepsItsSignature).map(functionKey));
    for (const element of declared) {
      if (untouchable.has(functionKey(element)) || this.twins.has(functionKey(element))) continue;
      const twinKey = (padding: number): string =>
        Key.function(expandedNameOf(element), arityOf(element) + padding + 1);
      let padding = 0;
      while (!seesArities && taken.has(twinKey(padding))) padding++;
      taken.add(twinKey(padding));
      this.twins.set(functionKey(element), {
        name: seesArities ? dbg(`function${this.twins.size}`) : undefined,
        padding,
      });
    }
  }

  /** Turns a declaration into its twin and adds the wrapper. Returns false if the function must keep its signature. */
  split(declaration: Element): boolean {
    const twin = this.twins.get(functionKey(declaration));
    if (!twin) return false;
    const params = xsltChildren(declaration, 'param');
    const wrapper = declaration.cloneNode(false);
    for (const param of params) wrapper.append(param.cloneNode(true));
    const args = params.map((param) => `$${expandedNameOf(param)}`);
    const call = wrapper.appendChild(createTagged(declaration, 'sequence', {}));
    const record = this.recordFromHost(declaration) ?? `${dbg('unknown-caller')}()`;
    call.setAttribute('select', twinCall(prefixedName(declaration, call), twin, args, record));
    declaration.after(wrapper);

    const next = params.at(-1)?.nextSibling ?? (params.length > 0 ? null : declaration.firstChild);
    for (let index = 0; index <= twin.padding; index++) {
      const name = index < twin.padding ? dbg(`unused${index}`) : CALLER;
      declaration.insertBefore(createXslt(declaration, 'param', { name }), next);
    }
    if (this.packageCalls.packages.length > 1) declaration.setAttribute('visibility', 'private');
    else declaration.removeAttribute('visibility');
    if (twin.name) declaration.setAttribute('name', twin.name);
    return true;
  }

  /** An expression for the call record of a function that other packages call or override. */
  recordFromHost(declaration: Element): string | undefined {
    return this.packageCalls.record(functionKey(declaration));
  }

  /** Whether an expression can call code with probes in other declarations. */
  mayCall({ syntax, source }: XPathHolder): boolean {
    return syntax !== 'pattern' && (this.packageCalls.declared.size > 0 || source.includes(START_PASS));
  }

  /**
   * Rewrites the calls in an expression to hand on a call record. `callerAt` is told whether a call stands in an inline
   * function that may run elsewhere.
   */
  callRewriter(
    holder: XPathHolder,
    element: Element,
    callerAt: (call: Expression, isDeferred: boolean) => Caller | undefined,
  ): Rewriter {
    const namespaces = namespacesAt(element);
    const { deferred, calledHere } = classify(holder.trees, namespaces);
    return (node, parts, text) => {
      const isCall = node.kind === 'call' || node.kind === 'functionRef' || node.kind === 'dynamicCall';
      const caller = isCall ? callerAt(node, deferred.has(node)) : undefined;
      if (!caller) return undefined;
      const { record, forPasses } = caller;
      if (node.kind === 'dynamicCall' && !node.arrow && this.makesItems) {
        return `${dbg('calling')}(${parts[0]},${record})${text.slice((parts[0] as string).length)}`;
      }
      if (node.kind !== 'call' && node.kind !== 'functionRef') return undefined;
      if (node.name === START_PASS) return `${START_PASS}(${parts.with(-1, forPasses)})`;
      const args = node.kind === 'call' ? parts : Array<string>(node.arity).fill('?');
      const name = expandName(node.name, namespaces, FN);
      const key = name === ORIGINAL ? keyOfFunctionAround(element) : Key.function(name, args.length);
      const twin = this.twins.get(key);
      const isItem = node.kind === 'functionRef' || args.includes('?');
      if (!twin && !isItem) return this.packageCalls.call(key, text, record);
      if (!twin || (isItem && !(calledHere.has(node) && args.length > 0))) return undefined;
      return twinCall(node.name, twin, args, record);
    };
  }

  /** Adds the arities that calls mention to `taken`. True if the stylesheet could notice an arity that we add. */
  private survey(stylesheet: Stylesheet, taken: Set<string>): boolean {
    let seesArities = false;
    for (const element of stylesheet.modules.flatMap(({ root }) => codeOf(root))) {
      walkXPath(xpathIn(element), (node) => {
        if (node.kind === 'inlineFunction') this.makesItems = true;
        if (node.kind !== 'call' && node.kind !== 'functionRef') return;
        const name = expandName(node.name, namespacesAt(element), FN);
        const key = Key.function(name, node.kind === 'call' ? node.children.length : node.arity);
        const isItem = node.kind === 'functionRef' || node.children.some(({ kind }) => kind === 'placeholder');
        const looksUp = name === `Q{${FN}}function-lookup`;
        taken.add(key);
        seesArities ||= looksUp || key === `Q{${FN}}function-available#2`;
        this.makesItems ||= looksUp || (isItem && this.packageCalls.names.has(name));
        this.usesGeneratedIds ||= name === `Q{${FN}}generate-id`;
      });
    }
    return seesArities;
  }
}

/**
 * A function's name for use in `call`, which is given a prefix for it if need be. SaxonJS takes `Q{uri}text(…)`, and
 * any other reserved name in that form, for a syntax error.
 */
function prefixedName(declaration: Element, call: Element): string {
  const written = declaration.getAttribute('name')?.trim() ?? '';
  if (!written.startsWith('Q{') || uriOf(written) === '') return written;
  const prefix = `${call.prefix ?? ''}_function`;
  declareNamespace(call, prefix, uriOf(written));
  return `${prefix}:${localNameOf(written)}`;
}

function keyOfFunctionAround(element: Element | null): string {
  if (!element) return '';
  return xsltName(element) === 'function' ? functionKey(element) : keyOfFunctionAround(element.parentElement);
}

/**
 * Whether a function has an optional parameter. The engine must see such a function as written, to report its error.
 */
function hasOptionalParam(declaration: Element): boolean {
  return xsltChildren(declaration, 'param').some((param) => !isYes(param.getAttribute('required') ?? 'yes'));
}

function twinCall(name: string, twin: Twin, args: string[], record: string): string {
  return `${twin.name ?? name}(${[...args, ...Array<string>(twin.padding).fill('()'), record].join(',')})`;
}

/**
 * Finds the function arguments that are called on the spot, as by `fn:filter` (`calledHere`), and the code inside all
 * other inline functions, which may be called from elsewhere (`deferred`).
 */
export function classify(
  trees: Expression[],
  namespaces: Namespaces,
): Record<'deferred' | 'calledHere', Set<Expression>> {
  const deferred = new Set<Expression>();
  const calledHere = new Set<Expression>();
  const visit = (node: Expression, isDeferred: boolean): void => {
    if (isDeferred) deferred.add(node);
    if (node.kind === 'call') {
      const name = expandName(node.name, namespaces, FN);
      const calls = uriOf(name).startsWith(FN) && CALLS_ITS_ARGUMENT.has(localNameOf(name));
      const target = localNameOf(name) === 'apply' ? node.children[0] : node.children.at(-1);
      if (calls && target) calledHere.add(target);
    }
    const defers = node.kind === 'inlineFunction' && !calledHere.has(node);
    for (const child of node.children) visit(child, isDeferred || defers);
  };
  for (const tree of trees) visit(tree, false);
  return { deferred, calledHere };
}
