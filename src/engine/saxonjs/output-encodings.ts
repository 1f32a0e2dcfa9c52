import type { ResultFormat } from '../../stylesheet/output-definitions';
import { isKnownEncoding } from '../../xml/encoding/charsets';
import { STAND_IN_ENCODING } from '../engine';

/** Whether SaxonJS would refuse an encoding that we can write. An unknown one is left for SaxonJS to report. */
export function needsStandIn(encoding: string): boolean {
  return !/^(utf-8|utf-16|iso-8859-1|us-ascii)$/i.test(encoding) && isKnownEncoding(encoding);
}

/**
 * Installs `xsltDapFormat`, which an `xsl:result-document` calls just before it opens. Returns a function that takes
 * the format from the latest call.
 */
export function listenForFormats(): () => ResultFormat | undefined {
  let pending: ResultFormat | undefined;
  const xsltDapFormat = (written: string, method: string, byteOrderMark: string): string => {
    const encoding = written.trim() || 'UTF-8';
    pending = { encoding, method: method.trim(), byteOrderMark };
    return needsStandIn(encoding) ? STAND_IN_ENCODING : encoding;
  };
  Object.assign(globalThis, { xsltDapFormat });
  return () => {
    const format = pending;
    pending = undefined;
    return format;
  };
}
