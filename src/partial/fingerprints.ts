import type { Element } from 'slimdom';
import { hashOf } from '../cache/hash';
import { holdsCode, keysOf } from '../instrument/declarations';
import { Key, ReachCollector } from '../instrument/reach';
import { hasContent, xsltChildren, xsltName } from '../stylesheet/dom';
import type { Stylesheet, TopLevel } from '../stylesheet/model';
import { serializeModule } from '../stylesheet/serialize';

/** These keys name no single declaration, so the compiler has no signature to check a use of them against. */
const UNNAMED_KEYS = [Key.anyRule, Key.anyFunction, Key.anyKey, Key.anyAccumulator, Key.template('Q{}')];

const NO_PLACES: Stylesheet['places'] = new WeakMap();

const textOf = (element: Element): string => serializeModule(element, NO_PLACES);

function attributesOf(element: Element, except: string[] = []): string {
  const kept = element.attributes.filter(({ name }) => !except.includes(name));
  return JSON.stringify(kept.map(({ name, value }) => [name, value]));
}

/**
 * Tells whether a declaration needs the compiler's checks again. A fingerprint covers the declaration's own text and
 * all that the checks can see of other declarations. So a declaration that once compiled with the same fingerprint has
 * no static error.
 */
export class Fingerprints {
  /** The declarations under each key, in order of rising import precedence. */
  private readonly byKey = new Map<string, TopLevel[]>();
  private readonly uses = new Map<Element, string[]>();
  private readonly signatures = new Map<string, string>();
  private readonly settings: string;

  constructor({ declarations }: Stylesheet) {
    for (const declaration of declarations.filter(({ element }) => holdsCode(element))) {
      for (const key of namedKeysOf(declaration.element)) {
        this.byKey.set(key, [...(this.byKey.get(key) ?? []), declaration]);
      }
    }
    this.settings = hashOf(...declarations.flatMap(({ element }) => (isSetting(element) ? textOf(element) : [])));
  }

  of({ element, module, precedence }: TopLevel): string {
    const standing = namedKeysOf(element).map((key) => {
      const namesakes = this.byKey.get(key) ?? [];
      const rivals = namesakes.filter((each) => each.precedence === precedence);
      return rivals.length > 1 ? `${rivals.length} ${rivals.at(-1) === namesakes.at(-1)}` : '';
    });
    const used = this.usesOf(element).map((key) => this.signatureOf(key));
    const context = [this.settings, module.uri, attributesOf(module.root)];
    return hashOf(...context, textOf(element), ...standing, ...used).slice(0, 24);
  }

  /** The templates and functions that a declaration calls by name. */
  calledBy(element: Element): Element[] {
    const used = this.usesOf(element).flatMap((key) => this.byKey.get(key)?.at(-1)?.element ?? []);
    return used.filter((each) => each.localName === 'template' || each.localName === 'function');
  }

  private usesOf(element: Element): string[] {
    const known = this.uses.get(element);
    if (known) return known;
    const { uses } = new ReachCollector(() => true).addTree(element).reach;
    const named = uses.filter((key) => !UNNAMED_KEYS.includes(key));
    this.uses.set(element, named);
    return named;
  }

  private signatureOf(key: string): string {
    const known = this.signatures.get(key);
    if (known !== undefined) return known;
    // The placeholder stops the recursion where globals refer to each other in a cycle.
    this.signatures.set(key, '');
    const winner = this.byKey.get(key)?.at(-1)?.element;
    const signature = winner ? hashOf(...this.visibleOf(winner)) : '';
    this.signatures.set(key, signature);
    return signature;
  }

  private visibleOf(declaration: Element): string[] {
    const kind = declaration.localName;
    if (kind === 'variable' || kind === 'param') {
      // Without `as`, the compiler infers a global's type from `select`, and so from the globals used there.
      const isInferred = declaration.hasAttribute('select') && !declaration.hasAttribute('as');
      const sources = isInferred ? this.usesOf(declaration).map((key) => this.signatureOf(key)) : [];
      return [kind, attributesOf(declaration, isInferred ? [] : ['select']), `${hasContent(declaration)}`, ...sources];
    }
    const params = [...xsltChildren(declaration, 'context-item'), ...xsltChildren(declaration, 'param')];
    return [
      attributesOf(declaration, ['match', 'mode', 'priority']),
      ...params.map((param) => attributesOf(param, ['select']) + (param.hasAttribute('select') || hasContent(param))),
    ];
  }
}

function namedKeysOf(declaration: Element): string[] {
  return keysOf(declaration).filter((key) => !UNNAMED_KEYS.includes(key));
}

/** Whether any code may depend on this declaration, so that it belongs in every fingerprint. */
function isSetting(element: Element): boolean {
  const kind = xsltName(element);
  if (kind === undefined || kind === 'strip-space' || kind === 'preserve-space') return false;
  return kind === 'output' ? element.hasAttribute('name') : kind === 'accumulator' || !holdsCode(element);
}
