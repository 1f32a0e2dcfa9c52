import type { PackageScope, ProbeTable } from '../../instrument/probe-table';
import type { Place } from '../../problem';

export type TokenKind = 'element' | 'attribute' | 'text' | 'remark' | 'name';

/** How items become the string of one node. A `remark` is a comment or a processing instruction. A `name` is
 * the computed name of a node or result document, from the tap with the same place. */
export interface Joining {
  kind: Exclude<TokenKind, 'element'>;
  /** The name of an attribute or processing instruction, unless it is computed. That of a comment is empty. */
  name?: string;
  /** The separator between items, unless it is computed. */
  separator?: string;
  /** Whether only the first item counts, as in XSLT 1.0. */
  takesFirst?: boolean;
  /** The fixed text around one expression of a value template. */
  before?: string;
  after?: string;
  /** Whether this expression adds to the same node as the one before it in the value template. */
  continues?: boolean;
}

/** What an event at a tap means. */
export type TapRole =
  /** The built-in rules of one program, in a run that started in `initialMode`. */
  | { role: 'built-in'; initialMode: string; modes: PackageScope['modes'] }
  /** A call of `fn:transform`. Its items are the pass's principal result, which the events before it have made. */
  | { role: 'pass' }
  | { role: 'text'; text: string }
  | { role: 'element'; name?: string; attributes: [name: string, value: string][] }
  /** An instruction that writes its items: whole, or for `shallow`, without their content. */
  | { role: 'items' | 'shallow' }
  | ({ role: 'string' } & Joining)
  /** The items are the value of a variable, a function or the like, and so are not written. `name` has that in words. */
  | { role: 'value'; name: string }
  | { role: 'apply'; mode: string }
  /** The end of the element that an `element` or `shallow` tap has begun. */
  | { role: 'end' }
  /** A template rule takes its item. With `endsCopies`, that tells where an element ends which a built-in rule has copied. */
  | { role: 'rule'; endsCopies: boolean }
  /** A loop, and the start of one of its rounds, which takes its item. */
  | { role: 'loop' }
  | { role: 'round' }
  | { role: 'try' }
  | { role: 'document'; href?: string }
  | { role: 'catch'; of: number };

/**
 * A spot in the side program that notes an event whenever it is passed. A tap with content also notes an event before
 * that, under its number negated, so that the events of the content lie between the two.
 */
export type Tap = TapRole & {
  /** What the user is told wrote the text, such as `xsl:value-of`, `<p>` or `text`. */
  label: string;
  place: Place;
  /** The probe that the event's layer belongs to, by its index in `table`. */
  probe?: number;
  table: ProbeTable;
  /** The expression whose items it notes, as the user wrote it. */
  xpath?: string;
};

/** Stands for the mode that a pass starts in, which its caller does not know. */
export const INITIAL_MODE = '#initial';
