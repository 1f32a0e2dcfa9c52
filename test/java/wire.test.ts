import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Decoder, encode, type Fields } from '../../src/engine/java/wire';

test('messages survive any cutting of the stream, after whatever the JVM prints first', () => {
  const fields = fc.array(fc.option(fc.string({ unit: 'grapheme' }), { nil: undefined }));
  const property = fc.property(fc.array(fields), fc.integer({ min: 1, max: 40 }), (sent, size) => {
    const start = Buffer.from('Picked up JAVA_TOOL_OPTIONS\n\0xslt-dap\0');
    const stream = Buffer.concat([
      start,
      ...sent.map((each, job) => encode('kind', job, { ...each } as object as Fields)),
    ]);
    const decoder = new Decoder(() => undefined);
    const received = [];
    for (let at = 0; at < stream.length; at += size) received.push(...decoder.push(stream.subarray(at, at + size)));
    expect(received.map((message) => sent[message.id].map((_, index) => message.optional(String(index))))).toEqual(
      sent,
    );
  });
  fc.assert(property, { seed: 1 });
});
