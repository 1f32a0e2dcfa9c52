import type { Element } from 'slimdom';
import { Problem } from '../../problem';
import { createXslt, declareNamespace, namespacesAt, versionAt, xsltChildren } from '../../stylesheet/dom';
import { codeOf, isExtensionInstruction, standsFor } from '../../stylesheet/expressions';
import type { Stylesheet } from '../../stylesheet/model';
import type { Rewrite, RewriteContext } from '../../stylesheet/rewrite';
import { stringLiteral } from '../../xpath/ast';
import { XMLNS, XSLT } from '../../xpath/names';
import { valueTemplateAsExpression } from '../../xpath/value-template';
import { EXSLT, SAXON6, XT } from '../namespaces';
import { ours } from '../xpath1/generated-code';
import { availability } from './availability';

const EXSL_DOCUMENT = `Q{${EXSLT.exsl}}document`;

/** The names under which libxslt has `exsl:document`. */
export const DOCUMENT_INSTRUCTIONS = [
  EXSL_DOCUMENT,
  `Q{${XSLT}}document`,
  `Q{${SAXON6}}output`,
  `Q{${XT}}document`,
  'Q{org.apache.xalan.xslt.extensions.Redirect}write',
];

/** `exsl:document`, on every engine. */
export function exslDocument(): Rewrite {
  const admitted = availability({ elements: [EXSL_DOCUMENT] });
  return {
    stylesheet(stylesheet, context) {
      admitted.stylesheet(stylesheet, context);
      rewriteDocumentInstructions(stylesheet, [EXSL_DOCUMENT], context);
    },
    expression: admitted.expression,
  };
}

export function rewriteDocumentInstructions(stylesheet: Stylesheet, names: string[], context: RewriteContext): void {
  const isWanted = (element: Element): boolean =>
    names.includes(`Q{${element.namespaceURI}}${element.localName}`) &&
    (element.namespaceURI === XSLT ? element.hasAttribute('href') : isExtensionInstruction(element));
  const instructions = stylesheet.modules.flatMap(({ root }) => codeOf(root).filter(isWanted));
  for (const element of instructions) callWriter(element, stylesheet);
  if (instructions.length > 0) context.addLibrary('dialects', 'extensions', 'document.xsl');
}

/** Not `xsl:result-document`, which is barred inside a variable: that is where DocBook writes all but one chunk. */
function callWriter(instruction: Element, { places }: Stylesheet): void {
  const place = places.get(instruction);
  // Saxon 6 and Xalan call the attribute "file".
  const target = ['href', 'file'].find((name) => instruction.hasAttribute(name));
  if (!target) throw new Problem(`${instruction.nodeName} needs an href`, { code: 'XTSE0010', place });
  const call = createXslt(instruction, 'call-template', { name: ours('document') });
  const options: string[] = [];
  for (const { namespaceURI, prefix, localName, value } of instruction.attributes) {
    if (namespaceURI === XMLNS) declareNamespace(call, prefix ? localName : '', value);
    else if (namespaceURI === XSLT) call.setAttribute(localName, value);
    else if (namespaceURI !== null) call.setAttributeNS(namespaceURI, `${prefix}:${localName}`, value);
    else {
      const expression = valueTemplateAsExpression(value, versionAt(instruction) < 2);
      if (!expression) throw new Problem(`"${value}" is not a value template`, { code: 'XTSE0350', place });
      options.push(`'${localName === target ? 'href' : localName}':${expression}`);
    }
  }
  const scope = Object.entries(namespacesAt(instruction)).map(([prefix, uri]) => `'${prefix}':${stringLiteral(uri)}`);
  const namespaces = instruction.hasAttribute('cdata-section-elements') ? scope : [];
  // The call is not pure, which keeps an inspection from writing the file.
  const select = `${ours('options')}(map{${options}},map{${namespaces}})`;
  call.append(createXslt(instruction, 'with-param', { name: 'options', select }));
  const content = call.appendChild(createXslt(instruction, 'with-param', { name: 'content' }));
  for (const fallback of xsltChildren(instruction, 'fallback')) fallback.remove();
  content.append(...instruction.childNodes);
  if (place) places.set(call, place);
  standsFor(call, instruction);
  instruction.replaceWith(call);
}
