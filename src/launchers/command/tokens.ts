import { stringLiteral } from '../../xpath/ast';
import { XS } from '../../xpath/names';

/** Reads the lists of strings that engine/java/host/shared/Tokens.java writes. */
export class Tokens {
  private at = 0;

  constructor(private readonly encoded: string) {}

  static of(...tokens: (string | number | boolean)[]): string {
    return tokens.map((token) => `${String(token).replaceAll('\x01', '\x01a').replaceAll('\0', '\x01z')}\0`).join('');
  }

  get hasNext(): boolean {
    return this.at < this.encoded.length;
  }

  optional(): string | undefined {
    const token = this.encoded.slice(this.at, this.encoded.indexOf('\0', this.at));
    this.at += token.length + 1;
    if (!token.includes('\x01')) return token;
    return token === '\x01n' ? undefined : token.replaceAll('\x01z', '\0').replaceAll('\x01a', '\x01');
  }

  text(): string {
    return this.optional() ?? '';
  }

  number(): number {
    return Number(this.optional());
  }

  /** Reads a count, and then that many members. */
  counted<Member>(read: () => Member): Member[] {
    return Array.from({ length: this.number() }, read);
  }

  rest(): (string | undefined)[] {
    const tokens: (string | undefined)[] = [];
    while (this.hasNext) tokens.push(this.optional());
    return tokens;
  }
}

/** A value of Values.java as XPath. It is undefined if the value holds a node, a function or a Java object. */
export function valueAsXPath(value: Tokens): string | undefined {
  let isSpelled = true;
  const sequence = (): string => (isSpelled ? `(${value.counted(item)})` : '');
  const item = (): string => {
    const kind = isSpelled ? value.text() : '';
    if (kind === 'atomic') return `Q{${XS}}${value.text()}(${stringLiteral(value.text())})`;
    if (kind === 'QName') return `QName(${stringLiteral(value.text())},${stringLiteral(value.text())})`;
    if (kind === 'array') return `[${value.counted(sequence)}]`;
    if (kind === 'map') return `map{${value.counted(() => `${sequence()}:${sequence()}`)}}`;
    isSpelled = false;
    return '';
  };
  const xpath = sequence();
  return isSpelled ? xpath : undefined;
}
