import { createHash } from 'node:crypto';

export function digest(algorithm: string, text: string): string {
  return text && createHash(algorithm).update(text).digest('hex');
}

/** libxslt fills the key up with zeros to this length. */
const KEY_BYTES = 128;

/** Node's OpenSSL no longer offers RC4. */
function rc4(keyText: string, data: Buffer): Buffer {
  if (Buffer.byteLength(keyText) > KEY_BYTES) throw new RangeError(`An RC4 key may have at most ${KEY_BYTES} bytes`);
  const key = Buffer.alloc(KEY_BYTES);
  key.write(keyText);
  const state = Buffer.from(Array.from({ length: 256 }, (_, index) => index));
  let [i, j] = [0, 0];
  const mix = (extra: number): number => {
    const first = state.readUInt8(i);
    j = (j + first + extra) % 256;
    const second = state.readUInt8(j);
    [state[i], state[j]] = [second, first];
    return state.readUInt8((first + second) % 256);
  };
  for (; i < 256; i++) mix(key.readUInt8(i % KEY_BYTES));
  [i, j] = [0, 0];
  return Buffer.from(
    data.map((byte) => {
      i = (i + 1) % 256;
      return byte ^ mix(0);
    }),
  );
}

export const encrypt = (key: string, text: string): string => key && rc4(key, Buffer.from(text)).toString('hex');
export const decrypt = (key: string, hex: string): string => key && rc4(key, Buffer.from(hex, 'hex')).toString();
