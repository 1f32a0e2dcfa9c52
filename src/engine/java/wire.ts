import type { TokenValue } from '../../inputs/tokens';

/**
 * The fields of a message between the adapter and a JVM, beside its `kind` and the `id` of its job. A message is its
 * size, the number of its texts, and then each field's name and value, with their lengths in front. All counts are
 * 32-bit, and the length -1 is for a value that is absent.
 */
export type Fields = Record<string, TokenValue>;

/** What the host writes first. A JVM's own notices can come before it. */
const GREETING = Buffer.from('\0xslt-dap\0');

export function encode(kind: string, id: number, fields: Fields = {}): Buffer {
  const count = (value: number): Buffer => {
    const bytes = Buffer.allocUnsafe(4);
    bytes.writeInt32BE(value);
    return bytes;
  };
  const texts = Object.entries({ kind, id, ...fields }).flatMap((field) => (field[1] === undefined ? [] : field));
  const body = texts.map((text) => Buffer.from(String(text))).flatMap((bytes) => [count(bytes.length), bytes]);
  const size = body.reduce((sum, { length }) => sum + length, 4);
  return Buffer.concat([count(size), count(texts.length), ...body]);
}

export class Message {
  readonly kind: string;
  readonly id: number;
  private readonly fields = new Map<string, Buffer | undefined>();

  constructor(bytes: Buffer) {
    let at = 4;
    const next = (): Buffer | undefined => {
      const length = bytes.readInt32BE(at);
      at += 4 + Math.max(length, 0);
      return length < 0 ? undefined : bytes.subarray(at - length, at);
    };
    while (at < bytes.length) this.fields.set(String(next()), next());
    this.kind = this.text('kind');
    this.id = Number(this.text('id'));
  }

  optional(name: string): string | undefined {
    return this.fields.get(name)?.toString();
  }

  text(name: string): string {
    return this.optional(name) ?? '';
  }

  isSet(name: string): boolean {
    return this.text(name) === 'true';
  }

  numbers(name: string): Float64Array {
    return new Float64Array(new Uint8Array(this.fields.get(name) ?? []).buffer);
  }
}

/** Cuts the host's output into messages. */
export class Decoder {
  private chunks: Buffer[] = [];
  private length = 0;
  private wanted = 4;
  private isGreeted = false;

  constructor(private readonly onNoise: (text: string) => void) {}

  push(chunk: Buffer): Message[] {
    this.chunks.push(chunk);
    this.length += chunk.length;
    if (this.length < this.wanted) return [];
    let rest = Buffer.concat(this.chunks);
    if (!this.isGreeted) {
      const at = rest.indexOf(GREETING);
      if (at < 0) {
        this.onNoise(chunk.toString());
        return [];
      }
      this.isGreeted = true;
      rest = rest.subarray(at + GREETING.length);
    }
    const messages: Message[] = [];
    for (;;) {
      this.wanted = rest.length < 4 ? 4 : 4 + rest.readInt32BE(0);
      if (rest.length < this.wanted) break;
      messages.push(new Message(rest.subarray(4, this.wanted)));
      rest = rest.subarray(this.wanted);
    }
    this.chunks = [rest];
    this.length = rest.length;
    return messages;
  }
}
