import type { Element } from 'slimdom';
import type { Authored, CodeMap, NamedPlace } from '../../program/code-map';
import { brief } from '../../questions/explain/words';
import { elementsIn, xsltName } from '../../stylesheet/dom';
import type { LoadedTree } from '../../xml';
import { CodeMapper } from '../code-mapper';
import type { CompiledAssertion, CompiledRule } from './compiled-rules';
import { compiledRules, literalAttribute, squeezedText, svrlName } from './compiled-rules';
import type { RuleMember, SchemaRule } from './schema';
import { type Schema, schematronName } from './schema';

export interface MapOptions {
  /** Without one, only the findings are marked. */
  schema?: Schema;
  /** Whether the code is known to come from this very schema. */
  isOwn: boolean;
  /** False where findings are what a test expects, and no reason to stop. */
  marksFindings: boolean;
}

type Member = RuleMember & { rule: SchemaRule };

/** Names an assertion as both its compiled code and the SVRL of its findings can. */
export function assertionKey(
  kind: string,
  id: string | null | undefined,
  test: string | null | undefined,
  context: string | null | undefined,
): string {
  return JSON.stringify([kind, id ?? '', squeezedText(test), squeezedText(context)]);
}

/** Finds the schema's patterns, rules, variables and assertions in the code that any compiler has made of them. */
export function mapCompiledSchema(tree: LoadedTree, { schema, isOwn, marksFindings }: MapOptions): CodeMap {
  const mapper = new CodeMapper(tree);
  const rules = compiledRules(mapper.root);
  const marker = schema && new SchemaMarker(mapper, schema, isOwn);
  const matched = marker?.markAll(rules) ?? new Map<CompiledAssertion, Omit<Authored, 'role'>>();
  const sources = schema && (isOwn || matched.size > 0) ? schema.trees.files : [];
  for (const assertion of rules.flatMap(({ assertions }) => assertions)) {
    const { kind, id, test, start, finding, text, rule } = assertion;
    const own = matched.get(assertion) ?? { place: mapper.placeOf(sources.length > 0 ? start : finding), id };
    const authored = { ...own, test: test === undefined ? undefined : { ...own.test, expression: test } };
    if (sources.length > 0) mapper.markStart(start, authored);
    if (marksFindings)
      mapper.mark(finding, {
        ...authored,
        role: 'finding',
        finding: { key: assertionKey(kind, id, test, rule.context), text },
      });
  }
  const whyUnbound = isOwn
    ? 'No pattern, rule, let, assert or report on this line runs. Its pattern may be abstract, or not in the phase'
    : 'The compiled schema has nothing that is certain to come from this line. It may be of another version or phase';
  return mapper.finish({ sources, whyUnbound });
}

class SchemaMarker {
  constructor(
    private readonly mapper: CodeMapper,
    private readonly schema: Schema,
    private readonly isOwn: boolean,
  ) {}

  /** Marks all but the assertions, and gives what each of those stands for. */
  markAll(compiled: CompiledRule[]): Map<CompiledAssertion, Omit<Authored, 'role'>> {
    const patterns = this.markPatterns();
    const rules = this.schema.rules.filter(({ pattern }) => patterns.includes(pattern));
    const members = rules.flatMap((rule) =>
      rule.members.flatMap((member) => (member.element.localName === 'let' ? [] : { ...member, rule })),
    );
    const assertions = this.paired(
      compiled.flatMap((rule) => rule.assertions),
      members,
      ({ kind, id, test, rule }) => assertionKey(kind, id, test, rule.context),
      ({ element, xpath, rule }) => assertionKey(element.localName, element.getAttribute('id'), xpath, rule.context),
    );
    const byContext = this.paired(
      compiled,
      rules,
      ({ context }) => squeezedText(context),
      ({ context }) => squeezedText(context),
    );
    for (const each of compiled) {
      const rule =
        each.assertions.map((assertion) => assertions.get(assertion)?.rule).find(Boolean) ?? byContext.get(each);
      if (rule) this.markRule(each, rule);
    }
    this.markDeclarations();
    return new Map([...assertions].map(([assertion, member]) => [assertion, this.describe(member)]));
  }

  /** Gives the patterns that the code has, as a phase leaves some out. */
  private markPatterns(): Element[] {
    const { mapper, schema } = this;
    const active = elementsIn(mapper.root).filter((each) => /^active-(pattern|group)$/.test(svrlName(each) ?? ''));
    const ids = active.map((each) => literalAttribute(each, 'id') ?? '');
    // A compiler can be told to report no patterns.
    const patterns = schema.patterns.filter((each) => ids.length === 0 || ids.includes(each.getAttribute('id') ?? ''));
    const pairs = this.paired(
      active,
      patterns,
      (each) => literalAttribute(each, 'id') ?? '',
      (each) => each.getAttribute('id') ?? '',
    );
    for (const [element, pattern] of pairs)
      mapper.markStart(element, { ...this.patternFrame(pattern), id: pattern.getAttribute('id') ?? undefined });
    return patterns;
  }

  private markRule({ template, fired, shadowed, variables }: CompiledRule, rule: SchemaRule): void {
    const { mapper } = this;
    const pattern = this.patternFrame(rule.pattern);
    const own = { ...this.ruleFrame(rule), outer: [pattern], id: rule.element.getAttribute('id') ?? undefined };
    const group = { ...pattern, isShared: rule.pattern.localName === 'group' || undefined };
    mapper.mark(template, { ...own, group, role: fired ? 'part' : 'start' });
    if (fired) mapper.markStart(fired, own);
    const lets = rule.members.filter(({ element }) => element.localName === 'let');
    const nameOf = (element: Element): string => element.getAttribute('name') ?? '';
    for (const [variable, member] of pairedByKey(variables, lets, nameOf, ({ element }) => nameOf(element))) {
      const when = shadowed && variable.parentElement === template ? `not(${shadowed})` : undefined;
      mapper.markStart(variable, { ...this.describe({ ...member, rule }), when });
    }
  }

  private markDeclarations(): void {
    const { mapper, schema, isOwn } = this;
    for (const declaration of mapper.root.children) {
      const name = declaration.getAttribute('name');
      const namesakes = ['variable', 'param'].includes(xsltName(declaration) ?? '')
        ? schema.globals.filter(({ element }) => element.getAttribute('name') === name)
        : [];
      const global =
        namesakes.find(({ xpath }) => squeezedText(xpath) === squeezedText(declaration.getAttribute('select'))) ??
        (isOwn ? namesakes[0] : undefined);
      if (global) mapper.markStart(declaration, this.describe(global));
      const twin = schema.xslt.find(
        (each) =>
          each.localName === declaration.localName &&
          each.getAttribute('name') === name &&
          isSameCode(each, declaration),
      );
      const written = twin ? elementsIn(twin) : [];
      for (const [index, element] of twin ? elementsIn(declaration).entries() : [])
        mapper.mark(element, {
          role: 'start',
          place: schema.trees.placeOf(written[index] as Element),
          variable: element.getAttribute('name') ?? undefined,
        });
    }
  }

  private describe({ element, xpath, params, via, rule }: RuleMember & Partial<Member>): Omit<Authored, 'role'> {
    const { trees } = this.schema;
    const [id, variable, written] = ['id', 'name', 'test'].map((name) => element.getAttribute(name) ?? undefined);
    const label = variable ? `$${variable}` : (id ?? `test="${brief(written ?? '', 50)}"`);
    const extended = via.map((each) => ({ name: `extends ${each.getAttribute('rule')}`, place: trees.placeOf(each) }));
    return {
      ...{ id, variable, name: `${element.localName} ${label}`, place: trees.extentOf(element) },
      // An abstract pattern whose test is one parameter has its real test there.
      tags: [...params.filter((param) => `$${param.getAttribute('name')}` === written?.trim()), ...via].map((each) =>
        trees.placeOf(each),
      ),
      outer: rule && [...extended, this.ruleFrame(rule), this.patternFrame(rule.pattern)],
      test: written === undefined ? undefined : { expression: xpath, written: params.length > 0 ? written : undefined },
    };
  }

  private ruleFrame({ element, context }: SchemaRule): NamedPlace & Pick<Authored, 'place'> {
    return { name: `rule context="${brief(context, 80)}"`, place: this.schema.trees.placeOf(element) };
  }

  private patternFrame(pattern: Element): NamedPlace & Pick<Authored, 'place'> {
    const title = pattern.children.find((each) => schematronName(each) === 'title')?.textContent;
    const label =
      pattern.getAttribute('id') ?? (title ? `"${brief(title, 50)}"` : this.schema.patterns.indexOf(pattern) + 1);
    return { name: `${pattern.localName} ${label}`, place: this.schema.trees.placeOf(pattern) };
  }

  /** In the schema's own code, those that are left over pair up by their order, as compilers fill in parameters differently. */
  private paired<Code, Source>(
    code: Code[],
    sources: Source[],
    keyOfCode: (each: Code) => string,
    keyOfSource: (each: Source) => string,
  ): Map<Code, Source> {
    const pairs = pairedByKey(code, sources, keyOfCode, keyOfSource);
    const taken = new Set(pairs.values());
    const rest = pairedByKey(
      code.filter((each) => !pairs.has(each)),
      sources.filter((each) => !taken.has(each)),
      () => '',
      () => '',
    );
    return this.isOwn ? new Map([...pairs, ...rest]) : pairs;
  }
}

/** Pairs those with the same key in their order, where both sides have as many. */
function pairedByKey<Code, Source>(
  code: Code[],
  sources: Source[],
  keyOfCode: (each: Code) => string,
  keyOfSource: (each: Source) => string,
): Map<Code, Source> {
  const groups = new Map<string, [Code[], Source[]]>();
  const groupOf = (key: string): [Code[], Source[]] =>
    groups.get(key) ?? (groups.set(key, [[], []]).get(key) as [Code[], Source[]]);
  for (const each of code) groupOf(keyOfCode(each))[0].push(each);
  for (const each of sources) groupOf(keyOfSource(each))[1].push(each);
  return new Map(
    [...groups.values()].flatMap(([left, right]) =>
      left.length === right.length ? left.map((each, at): [Code, Source] => [each, right[at] as Source]) : [],
    ),
  );
}

/** A compiler copies XSLT with any prefix. */
function isSameCode(written: Element, copy: Element): boolean {
  const shapeOf = (root: Element): string =>
    JSON.stringify(
      elementsIn(root).map((each) => [
        each.localName,
        ...['select', 'test', 'match'].map((name) => each.getAttribute(name)),
      ]),
    );
  return shapeOf(written) === shapeOf(copy);
}
