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
}

/** The key of the output definition that has no name. */
export const UNNAMED = 'Q{}';

const asWritten = new WeakMap<Element, string>();

/** The attributes of an `xsl:output` or `xsl:result-document` that decide its bytes, as the user wrote them. */
export function formatOf(element: Element): ResultFormat {
  const format = {
    encoding: asWritten.get(element) ?? element.getAttribute('encoding'),
    method: element.getAttribute('method'),
    byteOrderMark: element.getAttribute('byte-order-mark'),
  };
  return Object.fromEntries(Object.entries(format).flatMap(([name, value]) => (value ? [[name, value.trim()]] : [])));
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
