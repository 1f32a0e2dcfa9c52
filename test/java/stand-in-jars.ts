import { strToU8, zipSync } from 'fflate';

/** A jar with as much of Saxon as tells its version: a string constant in a class file. */
export const saxonJar = (version: string): Uint8Array =>
  zipSync({ 'net/sf/saxon/Version.class': Uint8Array.of(1, 0, version.length, ...strToU8(version), 1) });

export const otherJar = zipSync({ 'Other.class': new Uint8Array() });
