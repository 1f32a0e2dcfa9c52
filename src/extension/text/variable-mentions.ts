import { declaredName, expressionsOf, type MarkupSpan, type Tag, tagsOf } from './markup';
import { editorTokensOf, rangeVariables } from './xpath-tokens';

export interface Mention extends MarkupSpan {
  /** The variable's name, with its `$`. */
  name: string;
}

/** The declaration of each local variable in scope, by name. */
type Bindings = Map<string, Mention>;

/**
 * Where to show the local variables at a stop: at their declarations, and where the stopped instruction uses them.
 * A declaration that is shadowed or out of scope is left out, as the value shown would be another's.
 */
export function mentionsUpTo(text: string, stopOffset: number): Mention[] {
  const open: { tag: Tag; outside: Bindings }[] = [];
  let bindings: Bindings = new Map();
  let stoppedAt: Tag | undefined;

  for (const tag of tagsOf(text)) {
    if (stoppedAt && !isBoundOnEntry(stoppedAt, tag, open.length)) break;
    if (tag.end > stopOffset) stoppedAt ??= tag;
    if (open.length === 1 && tag.kind !== 'end' && tag.instruction) bindings = new Map();
    if (tag.kind !== 'end') open.push({ tag, outside: new Map(bindings) });
    if (tag.kind === 'start' || tag === stoppedAt) continue;

    const closed = open.pop();
    bindings = closed?.outside ?? bindings;
    const declared = closed && declaredName(closed.tag);
    if (!declared) continue;
    const name = `$${declared.value}`;
    bindings.set(name, { start: declared.start, end: declared.end, name });
  }
  const used = stoppedAt ? referencesIn(stoppedAt, text).filter(({ name }) => bindings.has(name)) : [];
  return [...bindings.values(), ...used];
}

/**
 * Whether a tag belongs to the parameters of the template or function that the run is stopped on. They are already
 * bound at that stop, though they stand below it.
 */
function isBoundOnEntry(stoppedAt: Tag, tag: Tag, depth: number): boolean {
  const isEntry = stoppedAt.instruction === 'template' || stoppedAt.instruction === 'function';
  return isEntry && stoppedAt.kind === 'start' && (tag.instruction === 'param' || depth > 2);
}

function referencesIn(tag: Tag, text: string): Mention[] {
  return expressionsOf(tag).flatMap((span) => {
    const tokens = editorTokensOf(text, span);
    const unbound = rangeVariables(tokens);
    return tokens
      .filter((token) => token.kind === 'variable' && !unbound.has(token.text))
      .map(({ start, end, text: name }) => ({ start, end, name }));
  });
}
