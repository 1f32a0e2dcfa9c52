import type { Element } from 'slimdom';
import { Problem } from '../../problem';
import { createXslt, declareNamespace, namespacesAt, versionAt, xsltChildren } from '../../stylesheet/dom';
import { codeOf, isExtensionInstruction } from '../../stylesheet/expressions';
import type { Stylesheet } from '../../stylesheet/model';
import type { Rewrite } from '../../stylesheet/rewrite';
import { stringLiteral } from '../../xpath/ast';
import { XMLNS, XSLT } from '../../xpath/names';
import { valueTemplateAsExpression } from '../../xpath/value-template';
import { availability } from './availability';
import { EXSL, ours } from './functions';

/** `exsl:document`, on every engine. */
export function exslDocument(): Rewrite {
  const admitted = availability({ elements: [`Q{${EXSL}}document`] });
  return {
    stylesheet(stylesheet, context) {
      admitted.stylesheet(stylesheet, context);
      const instructions = stylesheet.modules.flatMap(({ root }) => codeOf(root).filter(isDocumentInstruction));
      for (const element of instructions) callWriter(element, stylesheet);
      if (instructions.length > 0) context.addLibrary('dialects', 'extensions', 'document.xsl');
    },
    expression: admitted.expression,
  };
}

function isDocumentInstruction(element: Element): boolean {
  return element.namespaceURI === EXSL && element.localName === 'document' && isExtensionInstruction(element);
}

/** Not `xsl:result-document`, which is barred inside a variable: that is where DocBook writes all but one chunk. */
function callWriter(instruction: Element, { places }: Stylesheet): void {
  const place = places.get(instruction);
  if (!instruction.hasAttribute('href')) throw new Problem('exsl:document needs an href', { code: 'XTSE0010', place });
  const call = createXslt(instruction, 'call-template', { name: ours('document') });
  const options: string[] = [];
  for (const { namespaceURI, prefix, localName, value } of instruction.attributes) {
    if (namespaceURI === XMLNS) declareNamespace(call, prefix ? localName : '', value);
    else if (namespaceURI === XSLT) call.setAttribute(localName, value);
    else if (namespaceURI !== null) call.setAttributeNS(namespaceURI, `${prefix}:${localName}`, value);
    else {
      const expression = valueTemplateAsExpression(value, versionAt(instruction) < 2);
      if (!expression) throw new Problem(`"${value}" is not a value template`, { code: 'XTSE0350', place });
      options.push(`'${localName}':${expression}`);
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
  instruction.replaceWith(call);
}
