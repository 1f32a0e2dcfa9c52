import { type FunctionCall, onCalls, rewriteCalls, temporary } from '../../../stylesheet/calls';
import type { Rewrite } from '../../../stylesheet/rewrite';
import type { LoadedText } from '../../../xml';
import type { Documents } from '../../../xml/documents';
import { stringLiteral } from '../../../xpath/ast';
import { FN, localNameOf, uriOf } from '../../../xpath/names';
import { lookUp, lookUpService } from '../../runtime/lookup';
import { HOST, LOOK_UP } from '../../runtime/vocabulary';

const ID_FUNCTIONS = ['id', 'element-with-id', 'idref'];
const ENTITY_FUNCTIONS = ['unparsed-entity-uri', 'unparsed-entity-public-id'];

/** The host function for a service whose answer changes as documents are read. */
const ASK = `Q{${HOST}}xsltDapCall`;

const [VALUES, NODE, NAMES] = ['values', 'node', 'names'].map(temporary) as [string, string, string];
/**
 * XPath for the URI of the document that holds `NODE`. The array hides the item's static type, so that a wrong type is
 * still reported by the engine's own function.
 */
const DOCUMENT_URI = `[${NODE}]?1[. instance of node()][1]!ancestor-or-self::document-node()!base-uri()||''`;

/**
 * Rewrites `id()`, `idref()` and the other functions that answer from a DTD, because SaxonJS never sees the DTD. Where
 * a document's DTD declares nothing relevant, the engine's own function answers.
 */
export function dtdFunctions(documents: Documents): Rewrite {
  const documentAt = (uri: string): LoadedText | undefined => {
    const resolved = uri && documents.resolve(uri);
    return documents.loaded().find((document) => document.uri === resolved);
  };
  return {
    stylesheet(stylesheet, { addLibrary }) {
      rewriteCalls(stylesheet, /(id|idref|entity-uri)\s*\(/, (call) => {
        const text = rewriter(call);
        if (text && ID_FUNCTIONS.includes(localNameOf(call.name)))
          addLibrary('engine', 'saxonjs', 'rewrites', 'attribute-key.xsl');
        return text;
      });
    },
    expression: (context) => onCalls(context, rewriter),
    isPureFunction: (name) => name === LOOK_UP || name === ASK,
    services: {
      declaredAttributes: lookUpService((uri, functionName) => {
        const declared = documentAt(uri)?.[functionName === 'idref' ? 'idrefAttributes' : 'idAttributes'] ?? [];
        return declared.map(({ element, attribute }) => `${element}/${attribute}`).join(' ');
      }),
      entityAnywhere: (name) =>
        documents.loaded().some(({ unparsedEntities }) => unparsedEntities.some((each) => each.name === name))
          ? name
          : undefined,
      unparsedEntity: lookUpService((uri, name, functionName) => {
        const entity = documentAt(uri)?.unparsedEntities.find((each) => each.name === name);
        return functionName === 'unparsed-entity-uri' ? entity?.systemId : entity?.publicId;
      }),
    },
  };
}

function rewriter(call: FunctionCall): string | undefined {
  const name = uriOf(call.name) === FN ? localNameOf(call.name) : '';
  const isId = ID_FUNCTIONS.includes(name);
  if (!(isId || ENTITY_FUNCTIONS.includes(name)) || call.isStatic || ![1, 2].includes(call.args.length)) return;
  const [values, node] = call.args;
  const own = `${call.node.name}(${VALUES}${node === undefined ? '' : `,${NODE}`})`;
  const body = isId ? byAttribute(name, own, call.isTyped) : fromEntity(name, own);
  const withNode = `let ${NODE}:=(${node ?? '.'})return ${body}`;
  // The engine's own entity functions need no context item, so ours take it only for an entity that some DTD has.
  const mayLackFocus = !isId && node === undefined;
  const guarded = mayLackFocus ? `if(${ASK}('entityAnywhere',${VALUES}[1]||''))then(${withNode})else ${own}` : withNode;
  const text = `(let ${VALUES}:=(${values})return ${guarded})`;
  if (!call.startsPattern) return text;
  return `${name === 'idref' ? '@' : ''}*[. intersect${text}]`;
}

function byAttribute(name: string, own: string, isTyped: boolean): string {
  // An expression that the user typed searches the tree, as the stylesheet may lack the key in attribute-key.xsl.
  const holders = isTyped
    ? `(let ${VALUES}:=. return root(${NODE})//@*[tokenize(.)=${VALUES}])`
    : `key('Q{urn:xslt-dap:rewrite}attributes',.,root(${NODE}))`;
  const isDeclared = `name(..)||'/'||name()=${NAMES}`;
  const found =
    name === 'idref'
      ? `${VALUES}!normalize-space()!${holders}[${isDeclared}]`
      : `${VALUES}!tokenize(string())!${holders}[${isDeclared} or name()='xml:id'][1]!..`;
  const names = `tokenize(${lookUp('declaredAttributes', DOCUMENT_URI, stringLiteral(name))})`;
  return `let ${NAMES}:=${names}return if(empty(${NAMES}))then ${own}else(${found})/.`;
}

function fromEntity(name: string, own: string): string {
  const declared = lookUp('unparsedEntity', DOCUMENT_URI, `${VALUES}[1]||''`, stringLiteral(name));
  return `(${declared}${name === 'unparsed-entity-uri' ? '!resolve-uri(.,.)' : ''},${own})[1]`;
}
