import type { Element } from 'slimdom';
import { expandedNameOf, xsltName } from './dom';
import type { Stylesheet } from './model';

/**
 * The serialization attributes, as written, that we need where the engine leaves the encoding of a result to us. They
 * take priority over the `encoding` that the engine reports.
 */
export interface ResultFormat {
  encoding?: string;
  method?: string;
  byteOrderMark?: string;
  /** Set where HTML 4 is wanted of an engine that writes only HTML5, whose document type must then go. */
  isHtml4?: boolean;
}

/** The key of the output definition that has no name. */
export const UNNAMED = 'Q{}';

const asWritten = new WeakMap<Element, string>();
const wantingHtml4 = new WeakSet<Element>();

/** The attributes of an `xsl:output` or `xsl:result-document` that decide its bytes, as the user wrote them. */
export function formatOf(element: Element): ResultFormat {
  const format = {
    encoding: asWritten.get(element) ?? element.getAttribute('encoding'),
    method: element.getAttribute('method'),
    byteOrderMark: element.getAttribute('byte-order-mark'),
  };
  const given = Object.entries(format).flatMap(([name, value]) => (value ? [[name, value.trim()]] : []));
  return { ...Object.fromEntries(given), ...(wantingHtml4.has(element) && { isHtml4: true }) };
}

/** Takes a version of HTML before 5 out of an `xsl:output`, and leaves it to `formatOf` to tell. */
export function takeHtml4(output: Element): void {
  for (const name of ['html-version', ...(formatOf(output).method === 'html' ? ['version'] : [])]) {
    if (!(Number(output.getAttribute(name) ?? 5) < 5)) continue;
    output.removeAttribute(name);
    wantingHtml4.add(output);
  }
}

export function replaceEncoding(output: Element, encoding: string): void {
  asWritten.set(output, formatOf(output).encoding ?? '');
  output.setAttribute('encoding', encoding);
}

export function outputElements({ declarations }: Stylesheet): Element[] {
  return declarations.flatMap(({ element, module }) =>
    !module.package && xsltName(element) === 'output' ? element : [],
  );
}

/**
 * The output definitions by `Q{uri}name`. Each attribute comes from the declaration of highest precedence that has it.
 */
export function outputDefinitions(stylesheet: Stylesheet): Map<string, ResultFormat> {
  const definitions = new Map<string, ResultFormat>();
  for (const element of outputElements(stylesheet)) {
    const name = expandedNameOf(element);
    definitions.set(name, { ...definitions.get(name), ...formatOf(element) });
  }
  return definitions;
}
