export type TokenValue = string | number | boolean | undefined;

/** A list of strings in one string. engine/java/host/shared/Tokens.java has the same format. */
export class Tokens {
  private at = 0;

  constructor(private readonly encoded: string) {}

  static of(...tokens: TokenValue[]): string {
    return Tokens.from(tokens);
  }

  static from(tokens: TokenValue[]): string {
    const escaped = (text: string): string => text.replaceAll('\x01', '\x01a').replaceAll('\0', '\x01z');
    return tokens.map((token) => `${token === undefined ? '\x01n' : escaped(String(token))}\0`).join('');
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
