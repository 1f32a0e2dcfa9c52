/**
 * The messages between the adapter and the JVM. Each is its size, the number of its fields, and the fields, each with
 * its length in front, or -1 if it is absent. All counts are 32-bit. The first fields are its kind and its job.
 */
export type Field = string | number | undefined;

/** What the host writes first. A JVM's own notices can come before it. */
const GREETING = Buffer.from('\0xslt-dap\0');

export function encode(fields: Field[]): Buffer {
  const count = (value: number): Buffer => {
    const bytes = Buffer.allocUnsafe(4);
    bytes.writeInt32BE(value);
    return bytes;
  };
  const body = fields.flatMap((field) => {
    const bytes = field === undefined ? undefined : Buffer.from(String(field));
    return bytes ? [count(bytes.length), bytes] : [count(-1)];
  });
  const size = body.reduce((sum, { length }) => sum + length, 4);
  return Buffer.concat([count(size), count(fields.length), ...body]);
}

/** A message from the host. Field 0 is the first after its kind and its job. */
export class Message {
  readonly kind: string;
  readonly job: number;
  private readonly fields: (Buffer | undefined)[] = [];

  constructor(bytes: Buffer) {
    for (let at = 4; at < bytes.length; ) {
      const length = bytes.readInt32BE(at);
      this.fields.push(length < 0 ? undefined : bytes.subarray(at + 4, at + 4 + length));
      at += 4 + Math.max(length, 0);
    }
    this.kind = String(this.fields.shift());
    this.job = Number(String(this.fields.shift()));
  }

  optional(index: number): string | undefined {
    return this.fields[index]?.toString();
  }

  text(index: number): string {
    return this.optional(index) ?? '';
  }

  texts(): string[] {
    return this.fields.map((_, index) => this.text(index));
  }

  numbers(index: number): Float64Array {
    return new Float64Array(new Uint8Array(this.fields[index] ?? []).buffer);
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
