import { Parser } from 'htmlparser2';
import type { Result } from './results';

/** A node of a serialized result, with its offsets there. For an element, those are of its start tag. */
export interface ResultNode {
  kind: 'element' | 'end' | 'attribute' | 'text' | 'comment' | 'instruction';
  name: string;
  value: string;
  start: number;
  end: number;
}

/** How a result is to be read. The engine does not always tell the output method, and then the text decides. */
export function syntaxOfResult({ uri, text, method }: Result): 'xml' | 'html' | 'text' {
  if (method) return method === 'html' ? 'html' : ['xml', 'xhtml'].includes(method) ? 'xml' : 'text';
  if (/^\s*(<!doctype html[^>]*>\s*)?<html(?![^>]*\sxmlns=)[\s>]/i.test(text)) return 'html';
  return uri === undefined || /^\s*</.test(text) ? 'xml' : 'text';
}

/** The nodes of a result in order: an element, its attributes, its content and its end. Plain text is one node. */
export function nodesOfResult(result: Result): ResultNode[] {
  const { text } = result;
  const syntax = syntaxOfResult(result);
  if (syntax === 'text')
    return text === '' ? [] : [{ kind: 'text', name: '', value: text, start: 0, end: text.length }];
  const nodes: ResultNode[] = [];
  let element: ResultNode | undefined;
  const add = (kind: ResultNode['kind'], name: string, value: string, end = parser.endIndex + 1): ResultNode => {
    const node = { kind, name, value, start: parser.startIndex, end };
    nodes.push(node);
    return node;
  };
  const parser = new Parser(
    {
      onopentagname(name) {
        element = add('element', name, '');
      },
      onattribute: (name, value) => add('attribute', name, value, parser.endIndex),
      onopentag() {
        if (element) element.end = parser.endIndex + 1;
      },
      onclosetag: (name) => add('end', name, ''),
      ontext(value) {
        const last = nodes.at(-1);
        // The parser gives each reference apart from the text around it.
        if (last?.kind === 'text') Object.assign(last, { value: last.value + value, end: parser.endIndex + 1 });
        else add('text', '', value);
      },
      oncomment: (value) => add('comment', '', value),
      onprocessinginstruction: (name, value) => add('instruction', name, value),
    },
    { xmlMode: syntax === 'xml', recognizeSelfClosing: true, lowerCaseTags: false, lowerCaseAttributeNames: false },
  );
  parser.end(text);
  return nodes;
}
