import type { Code, ValueReference } from '../../engine/runtime/requests';
import { DBG, dbg } from '../../engine/runtime/vocabulary';
import type { ContextFunction, Reach, Trait } from '../../instrument/probe-table';
import { ReachCollector } from '../../instrument/reach';
import { converted, OPTIONAL_ITEM } from '../../instrument/unused-variables';
import { Problem } from '../../problem';
import { XPATH1 } from '../../program/compatibility-mode';
import type { LoadedProgram } from '../../program/programs';
import { GROUP_OF_SOURCE, STYLESHEET, type Translation, translate } from '../../program/translate';
import { walk } from '../../xpath/ast';
import { localNameOf, uriOf } from '../../xpath/names';
import { parseXPath } from '../../xpath/parser';
import type { StaticContext } from '../../xpath/static-context';
import { contextAnswer, focusOf } from './focus';
import type { Bound, StackFrame } from './frame';
import { globalReference, globalsAt, homeIn } from './globals';
import { Unavailable } from './on-demand';
import { runtimeCode, STANDARD_NAMESPACES } from './runtime-client';

const MISSING_ANSWER: Record<string, [code: string, message: string]> = {
  'current-group': ['XTDE1061', 'There is no current group'],
  'current-grouping-key': ['XTDE1071', 'There is no current grouping key'],
  'current-merge-group': ['XTDE3480', 'There is no current merge group'],
  'current-merge-key': ['XTDE3510', 'There is no current merge key'],
};

/** Turns XPath into a reference that gives what the same text would at a frame's instruction. */
export class Expressions {
  private readonly functionNames: Set<string | undefined>;
  private readonly translations = new Map<string, Translation | undefined>();
  private readonly codes = new Map<string, Code>();
  private values = 0;

  constructor(
    private readonly program: LoadedProgram,
    private readonly callsExtensions: boolean,
  ) {
    const { declarations } = program.table;
    const functions = declarations.filter(({ kind }) => kind === 'function');
    this.functionNames = new Set(functions.map(({ name }) => name));
  }

  /** `given` binds further variables. The value is computed when first asked for, and once in a pause. */
  async reference(
    text: string,
    frame: StackFrame,
    given: Record<string, ValueReference> = {},
  ): Promise<ValueReference> {
    const translation = this.translate(text, frame.probe.context, [...frame.shownLocals().keys()]);
    // The engine words a syntax error.
    if (!translation) return { kind: 'computed', code: this.code(text, frame.probe.context), arguments: [] };

    const values = new Map<string, ValueReference>();
    for (const name of translation.variables) {
      const value = given[name] ?? (await this.variable(name, frame));
      if (value) values.set(name, value);
    }
    const item = translation.usesFocus ? (await focusOf(frame))?.item : undefined;
    const body = item ? `$${OPTIONAL_ITEM} ! (${translation.body})` : translation.body;
    if (item) values.set(OPTIONAL_ITEM, item);
    return this.computed(body, values, frame);
  }

  /** For what the user did not type: throws `Unavailable` rather than risk any effect on the run. */
  harmless(
    text: string,
    frame: StackFrame,
    given: Record<string, ValueReference> = {},
    feared: Trait[] = ['ids', 'extension', 'pass'],
  ): Promise<ValueReference> {
    frame.pause.debuggee.onDemand.requireHarmless(this.reachOf(text, frame.probe.context), feared, frame.pause);
    return this.reference(text, frame, given);
  }

  /** For one of the stylesheet's own expressions, to see how it fares. No extension function or pass runs again for that. */
  again(text: string, frame: StackFrame, given: Record<string, ValueReference> = {}): Promise<ValueReference> {
    // Where the engine has no extension functions, a call of one may be the very error that is being looked for.
    return this.harmless(text, frame, given, this.callsExtensions ? ['extension', 'pass'] : ['pass']);
  }

  /**
   * As at the top level of a module, where a pattern stands: with globals, but no locals and no focus. It holds nothing
   * back, so unless the code `isHarmless`, the caller must replace the run afterwards.
   */
  async topLevel(
    text: string,
    context: number,
    frame: StackFrame,
    given: Record<string, ValueReference>,
  ): Promise<ValueReference> {
    const { body = text, variables = [] } = this.translate(text, context, []) ?? {};
    const values = new Map<string, ValueReference>();
    for (const name of variables) {
      const index = globalsAt(this.program.table, this.staticContext(context)).get(name);
      if (index !== undefined) values.set(name, globalReference(index, frame));
      else if (uriOf(name) === DBG) values.set(name, given[name] ?? (await this.ownVariable(name, frame)));
    }
    return this.computed(body, values, frame, context);
  }

  /** Throws `Unavailable`. */
  async valueOf({ binding: { value }, frame, slot }: Bound): Promise<ValueReference> {
    if (value.kind === 'slot') {
      if (!value.as) return slot(value.slot);
      const values = new Map([[dbg('value'), slot(value.slot)]]);
      return this.computed(converted(`$${dbg('value')}`, value.as.type), values, frame, value.as.context);
    }
    if (value.select === undefined)
      throw new Unavailable('not evaluated yet: nothing uses it, so the run leaves it out');
    const isCopy = value.select.startsWith(dbg(''));
    const { onDemand } = frame.pause.debuggee;
    onDemand.requireHarmless(
      value.reach,
      isCopy ? ['ids', 'extension', 'pass', 'context'] : ['ids', 'extension', 'pass'],
      frame.pause,
    );
    return this.reference(value.select, frame.at(value.probe));
  }

  reachOf(text: string, context: number): Reach {
    const { rewrites } = this.program.compiler;
    const isPure = (name: string): boolean =>
      this.functionNames.has(name) || rewrites.some((rewrite) => rewrite.isPureFunction?.(name));
    const collector = new ReachCollector(isPure);
    const { namespaces } = this.staticContext(context);
    const tree = parseXPath(text);
    if (tree) walk(tree, (node) => collector.addExpression(node, namespaces));
    return collector.reach;
  }

  private async variable(name: string, frame: StackFrame): Promise<ValueReference | undefined> {
    if (uriOf(name) === DBG) return this.ownVariable(name, frame);
    try {
      const local = frame.locals().get(name);
      if (local) return await this.valueOf(local);
      const global = globalsAt(this.program.table, frame.context).get(name);
      return global === undefined ? undefined : frame.pause.debuggee.onDemand.global(global, frame);
    } catch (error) {
      throw error instanceof Unavailable ? new Unavailable(`${error.message} ($${localNameOf(name)})`) : error;
    }
  }

  private async ownVariable(name: string, frame: StackFrame): Promise<ValueReference> {
    const local = localNameOf(name);
    const nothing = (): ValueReference => this.computed('()', new Map(), frame);
    if (name === XPATH1) return { kind: 'computed', code: runtimeCode('xpath1'), arguments: [] };
    if (name === OPTIONAL_ITEM) return (await focusOf(frame))?.item ?? nothing();
    if (['current', 'position', 'last'].includes(local)) {
      const focus = await focusOf(frame, local === 'current');
      if (!focus) throw new Problem(`There is no context item here for ${local}()`, { code: 'XPDY0002' });
      return local === 'current' ? focus.item : local === 'position' ? focus.position() : focus.size();
    }
    if (name === GROUP_OF_SOURCE) {
      await this.ownVariable(dbg('current-merge-group'), frame);
      throw new Unavailable('not available, because the merge group is kept as a whole, and not for each source');
    }
    const answer = await contextAnswer(frame, local as ContextFunction);
    const [code, message] = MISSING_ANSWER[local] ?? [];
    if (!answer && message) throw new Problem(message, { code });
    return answer ?? nothing();
  }

  private computed(
    body: string,
    values: Map<string, ValueReference>,
    frame: StackFrame,
    context = frame.probe.context,
  ): ValueReference {
    const bindings = [...values.keys()].map(
      (name, index) => `let $${name} := $${dbg('arguments')}(${index + 1}) return `,
    );
    const xpath = `function($${STYLESHEET}, $${dbg('arguments')}) { ${bindings.join('')}(${body}) }`;
    return {
      kind: 'computed',
      code: this.code(xpath, context),
      arguments: [...values.values()],
      home: homeIn(this.program.table.contexts[context]?.package ?? 0, frame),
      keep: `value${this.program.firstProbe}-${this.values++}`,
    };
  }

  private staticContext(id: number): StaticContext {
    const context = this.program.table.contexts[id] as StaticContext;
    return { ...context, namespaces: { ...STANDARD_NAMESPACES, ...context.namespaces } };
  }

  private translate(text: string, context: number, locals: string[]): Translation | undefined {
    const id = `${context} ${locals} ${text}`;
    if (!this.translations.has(id)) {
      const staticContext = this.staticContext(context);
      const functions = new Set(Object.keys(this.program.table.packages[staticContext.package ?? 0]?.functions ?? {}));
      this.translations.set(id, translate(text, staticContext, functions, this.program.compiler.rewrites, locals));
    }
    return this.translations.get(id);
  }

  private code(xpath: string, context: number): Code {
    const id = `${context} ${xpath}`;
    const known = this.codes.get(id);
    if (known) return known;
    const { namespaces, defaultElementNamespace, baseUri } = this.staticContext(context);
    const prefixes = Object.entries(namespaces).filter(
      ([prefix, uri]) => prefix !== '' && prefix !== 'xml' && uri !== '',
    );
    const code = {
      key: `code${this.program.firstProbe}-${this.codes.size}`,
      xpath,
      namespaces: prefixes,
      default: defaultElementNamespace,
      base: baseUri,
    };
    this.codes.set(id, code);
    return code;
  }
}
