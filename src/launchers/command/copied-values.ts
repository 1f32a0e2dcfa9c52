import type { Tokens } from '../../inputs/tokens';
import { stringLiteral } from '../../xpath/ast';
import { XS } from '../../xpath/names';

/** A value of Values.java as XPath. It is undefined if the value holds a function, a Java object, or a node that `node` cannot spell. */
export function valueAsXPath(value: Tokens, node?: (value: Tokens) => string | undefined): string | undefined {
  let isSpelled = true;
  const sequence = (): string => (isSpelled ? `(${value.counted(item)})` : '');
  const item = (): string => {
    const kind = isSpelled ? value.text() : '';
    if (kind === 'atomic') return `Q{${XS}}${value.text()}(${stringLiteral(value.text())})`;
    if (kind === 'QName') return `QName(${stringLiteral(value.text())},${stringLiteral(value.text())})`;
    if (kind === 'array') return `[${value.counted(sequence)}]`;
    if (kind === 'map') return `map{${value.counted(() => `${sequence()}:${sequence()}`)}}`;
    const spelled = kind === 'node' ? node?.(value) : undefined;
    isSpelled = spelled !== undefined;
    return spelled ?? '';
  };
  const xpath = sequence();
  return isSpelled ? xpath : undefined;
}
