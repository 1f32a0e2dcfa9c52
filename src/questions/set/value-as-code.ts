import type { Description, ValueReference } from '../../engine/runtime/requests';
import { dbg } from '../../engine/runtime/vocabulary';
import { Problem } from '../../problem';
import { isNode } from '../../transformation/inspection/format';
import type { StackFrame } from '../../transformation/inspection/frame';
import { routeTo } from '../../transformation/inspection/node-route';
import { formatCount } from '../../xml';
import { stringLiteral } from '../../xpath/ast';
import { FN, XS } from '../../xpath/names';

const MOST_ITEMS = 10_000;
const WHOLE_TEXT = 2 ** 30;
const NODE = dbg('node');

/** The variable through which the code gets the context item of the binding. */
export const FOCUS_OF_BINDING = dbg('focus-of-binding');

/**
 * Writes a value of a stop as XPath that gives it again in a new run. A node is reached from the binding's context item or
 * from its document, and so keeps its identity. Any other tree is copied.
 */
export class ValueAsCode {
  usesFocus = false;
  /** The markup of each tree that is copied. */
  private readonly copies: string[] = [];
  private count = 0;

  /** `focus` is the context item of the binding. */
  constructor(
    private readonly frame: StackFrame,
    private readonly focus: ValueReference | undefined,
  ) {}

  async of(value: ValueReference): Promise<string> {
    const code = await this.code(value, await this.frame.pause.describe(value, WHOLE_TEXT));
    const trees = this.copies.map((markup, index) => `let $${dbg(`tree${index}`)} := ${markup} return `);
    return trees.join('') + code;
  }

  private async code(value: ValueReference, description: Description): Promise<string> {
    const { kind, text = '', size = 0 } = description;
    this.count += 1;
    if (this.count + (isNode(description) ? 0 : size) > MOST_ITEMS)
      throw new Problem(`:set takes a value of at most ${formatCount(MOST_ITEMS)} items`);
    if (isNode(description)) return this.node(value);
    if (kind === 'xs:QName')
      return `QName(${stringLiteral(await this.textOf(`namespace-uri-from-QName($${NODE})`, value))}, ${stringLiteral(text)})`;
    if (kind.startsWith('xs:')) return `Q{${XS}}${kind.slice(3)}(${stringLiteral(text)})`;
    if (!['sequence', 'array', 'map'].includes(kind))
      throw new Problem(':set takes nodes, atomic values, maps and arrays, but no function or Java object');

    const members = await this.frame.pause.ask('members', {
      valueRef: value,
      length: WHOLE_TEXT,
      start: 0,
      count: size,
    });
    const parts: string[] = [];
    for (const [index, [member, key]] of members.entries()) {
      const keyOf = (): Promise<ValueReference> => this.reference(`Q{${FN}/map}keys($${NODE})[${index + 1}]`, value);
      const label = key ? `${await this.code(await keyOf(), key)} : ` : '';
      parts.push(label + (await this.code({ kind: 'member', of: value, index }, member)));
    }
    return kind === 'sequence' ? `(${parts})` : kind === 'array' ? `[${parts}]` : `map { ${parts} }`;
  }

  private async node(node: ValueReference): Promise<string> {
    const { pause } = this.frame;
    const { isInKnownTree, isInSource, uri, isDocument, steps } = await routeTo(node, pause, this.focus);
    const from = (root: string): string => [root, ...steps].join('/');
    this.usesFocus ||= isInKnownTree;
    if (isInKnownTree) return from(`root($${FOCUS_OF_BINDING})`);
    if (isInSource && pause.invocation.number === 0 && !pause.table.hasNoGlobalItem) return from(`$${dbg('source')}`);
    if (uri) return from(`doc(${stringLiteral(uri)})`);
    const markup = await this.textOf(
      `serialize(root($${NODE}), map { 'method': 'xml', 'omit-xml-declaration': true() })`,
      node,
    );
    const parsed = `parse-xml-fragment(${stringLiteral(markup)})`;
    const tree = isDocument ? parsed : `copy-of(${parsed}/node())`;
    if (!this.copies.includes(tree)) this.copies.push(tree);
    return from(`$${dbg(`tree${this.copies.indexOf(tree)}`)}`);
  }

  private reference(xpath: string, value: ValueReference): Promise<ValueReference> {
    return this.frame.pause.debuggee.expressions.topLevel(xpath, this.frame.probe.context, this.frame, {
      [NODE]: value,
    });
  }

  private async textOf(xpath: string, value: ValueReference): Promise<string> {
    return (await this.frame.pause.describe(await this.reference(xpath, value), WHOLE_TEXT)).text ?? '';
  }
}
