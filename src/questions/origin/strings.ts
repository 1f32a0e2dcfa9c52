import type { ValueReference } from '../../engine/runtime/requests';
import { type Place, unlessProblem } from '../../problem';
import type { Bound, StackFrame } from '../../transformation/inspection/frame';
import { globalsAt } from '../../transformation/inspection/globals';
import { runtimeCode } from '../../transformation/inspection/runtime-client';
import type { Expression } from '../../xpath/ast';
import { expandName, FN, standardFunction, XS } from '../../xpath/names';
import { parseXPath } from '../../xpath/parser';

/** Where an expression has some text from: a node, or else the content of a variable, parameter or function at one of these places. */
export type Supplier = { node: ValueReference } | { places: Place[] };

/** Functions whose result is made of the text of their arguments, with how many of those count. */
const KEEPS_TEXT = new Map([
  ...'concat string-join insert-before replace'
    .split(' ')
    .map((name): [string, number] => [name, Number.POSITIVE_INFINITY]),
  ...'data distinct-values exactly-one head normalize-space normalize-unicode remove reverse sort string subsequence substring substring-after substring-before tail tokenize translate lower-case upper-case zero-or-one'
    .split(' ')
    .map((name): [string, number] => [name, 1]),
]);
const MOST_HOPS = 8;

/** Finds where a string came from, by the values that its expression was made of. */
export class StringSuppliers {
  constructor(
    private readonly text: string,
    /** Whether a value that was built at one of these places has the text. */
    private readonly isBuiltAt: (places: Place[]) => Promise<boolean>,
  ) {}

  /** Nothing unless exactly one operand has the text, as it could otherwise be from either. */
  async of(xpath: string, frame: StackFrame): Promise<Supplier | undefined> {
    const suppliers = await this.inExpression(xpath, frame, MOST_HOPS).catch(unlessProblem);
    return suppliers?.length === 1 ? suppliers[0] : undefined;
  }

  /** An undefined supplier has the text, but leads no further, as a literal does. */
  private async inExpression(xpath: string, frame: StackFrame, hops: number): Promise<(Supplier | undefined)[]> {
    const tree = parseXPath(xpath);
    const found = new Map<string, (Supplier | undefined)[]>();
    for (const operand of tree && hops > 0 ? operandsOf(tree, frame, [], true) : []) {
      const text = xpath.slice(operand.start, operand.end);
      if (!found.has(text)) found.set(text, await this.inOperand(operand, xpath, frame, hops));
    }
    return [...found.values()].flat();
  }

  private async inOperand(
    operand: Expression,
    xpath: string,
    frame: StackFrame,
    hops: number,
  ): Promise<(Supplier | undefined)[]> {
    const { pause, context } = frame;
    if (operand.kind === 'string') return operand.value.includes(this.text) ? [undefined] : [];
    if (operand.kind === 'call' && !standardFunction(operand.name, context.namespaces)) {
      const name = expandName(operand.name, context.namespaces, FN);
      const places = pause.table.declarations.flatMap((each) =>
        each.kind === 'function' && each.name === name ? each.place : [],
      );
      return (await this.isBuiltAt(places)) ? [{ places }] : [];
    }
    const value = await pause.debuggee.expressions.again(xpath.slice(operand.start, operand.end), frame);
    const text: ValueReference = { kind: 'strings', values: [this.text] };
    const node: ValueReference = { kind: 'computed', code: runtimeCode('origin/containing'), arguments: [value, text] };
    const { kind } = await pause.describe(node, 0);
    if (kind === 'sequence') return [];
    if (!kind.startsWith('xs:')) return [{ node }];
    const further =
      operand.kind === 'variable'
        ? await this.inVariable(expandName(operand.name, context.namespaces), frame, hops)
        : [];
    return further.length > 0 ? further : [undefined];
  }

  private async inVariable(name: string, frame: StackFrame, hops: number): Promise<(Supplier | undefined)[]> {
    const { table } = frame.pause;
    const local: Bound | undefined = frame.locals().get(name);
    const place = (
      local?.binding ?? table.declarations[table.globals[globalsAt(table, frame.context).get(name) ?? -1] ?? -1]
    )?.place;
    if (!place) return [];
    const declaration = table.probes.findIndex((probe) => probe.kind === 'instruction' && probe.place === place);
    // A parameter has its value from the instruction that called the template.
    const giver = declaration >= 0 ? frame.at(declaration) : local && (await frame.caller());
    const places = [place, ...(giver?.probe.parts ?? [])];
    const suppliers: (Supplier | undefined)[] = (await this.isBuiltAt(places)) ? [{ places }] : [];
    for (const xpath of giver?.probe.written ?? giver?.probe.expressions ?? []) {
      if (xpath !== giver?.probe.call?.select)
        suppliers.push(...(await this.inExpression(xpath, giver as StackFrame, hops - 1)));
    }
    return suppliers;
  }
}

/** The literals, variables, paths and calls whose text can end up in an expression's value. */
function operandsOf(node: Expression, frame: StackFrame, bound: string[], hasFocus: boolean): Expression[] {
  const inside = (children: Expression[], names = bound, keepsFocus = hasFocus): Expression[] =>
    children.flatMap((child) => operandsOf(child, frame, names, keepsFocus));
  const { children } = node;
  const path = hasFocus && bound.length === 0 ? [node] : [];
  switch (node.kind) {
    case 'string':
      return [node];
    case 'variable':
      return bound.includes(node.name) ? [] : [node];
    case 'parentheses':
      return inside(children);
    case 'if':
      return inside(children.slice(1));
    case 'binding':
      return children.flatMap((child, at) => inside([child], [...bound, ...node.names.slice(0, at)]));
    case 'filter':
      return children[0]?.kind === 'step' ? path : inside(children.slice(0, 1));
    case 'binary':
      if (node.operator === '!') return [...inside(children.slice(0, 1)), ...inside(children.slice(1), bound, false)];
      if (node.operator === ',' || node.operator === '||') return inside(children);
      return ['/', '//', '|'].includes(node.operator) ? path : [];
    case 'call': {
      const { namespaces } = frame.context;
      const name =
        expandName(node.name, namespaces, FN) === `Q{${XS}}string` ? 'string' : standardFunction(node.name, namespaces);
      if (name === undefined) return [node];
      const count = KEEPS_TEXT.get(name) ?? 0;
      return count > 0 && children.length === 0 ? path : inside(children.slice(0, count));
    }
    default:
      return ['step', 'root', 'context'].includes(node.kind) ? path : [];
  }
}
