import type { Description, Member } from '../../engine/runtime/requests';

const NODE_KINDS = [
  'element',
  'attribute',
  'text',
  'comment',
  'processing-instruction',
  'namespace-node',
  'document-node',
];
const QUOTED = /^xs:(string|untypedAtomic|anyURI|normalizedString|token|language|Name|NCName|NMTOKEN|ID|IDREF|ENTITY)$/;

/** The length to which inspect.xpath cuts the text of members and attributes. */
const INNER_LENGTH = 60;

export const isNode = ({ kind }: Description): boolean => NODE_KINDS.includes(kind);

/** A value, much as it would be written. `length` is what the description was asked with. */
export function summaryOf(value: Description, length: number): string {
  const text = cut(value.text ?? '', length, value.hasMoreText);
  switch (value.kind) {
    case 'sequence':
      return `(${listOf(value)})`;
    case 'array':
      return `[${listOf(value)}]`;
    case 'map':
      return `map{${listOf(value)}}`;
    case 'element':
      return elementSummary(value, text);
    case 'document-node': {
      const [before, after] = (value.hasSiblings ?? []).map((hasAny) => (hasAny ? '…' : ''));
      return value.name ? `${before}${elementSummary(value, text)}${after}` : `"${text}"`;
    }
    case 'attribute':
      return `${value.name}="${text}"`;
    case 'namespace-node':
      return `xmlns${value.name && `:${value.name}`}="${text}"`;
    case 'comment':
      return `<!--${text}-->`;
    case 'processing-instruction':
      return `<?${value.name} ${text}?>`;
    default:
      return value.kind === 'text' || QUOTED.test(value.kind) ? `"${text}"` : text;
  }
}

/** For a row of a list, which is one line and has a name. The type tells an attribute from a string. */
export function listedSummaryOf(value: Description, length: number): string {
  return summaryOf(value.kind === 'attribute' ? { ...value, kind: 'text' } : value, length).replaceAll('\n', '↵');
}

/** The XDM type, as a sequence type. */
export function typeOf({ kind, name, size, kinds = [] }: Description): string {
  if (kind === 'element' || kind === 'attribute') return `${kind}(${name})`;
  if (kind !== 'sequence') return itemType(kind);
  if (size === 0) return 'empty-sequence()';
  if (kinds.length === 1) return `${itemType(kinds[0] as string)}+`;
  if (kinds.every((each) => each.startsWith('xs:'))) return 'xs:anyAtomicType+';
  return kinds.every((each) => NODE_KINDS.includes(each)) ? 'node()+' : 'item()+';
}

function itemType(kind: string): string {
  if (kind.startsWith('xs:')) return kind;
  return ['map', 'array', 'function'].includes(kind) ? `${kind}(*)` : `${kind}()`;
}

function cut(text: string, length: number, hasMore = false): string {
  const characters = text.length > length ? [...text] : [];
  if (characters.length > length) return `${characters.slice(0, length).join('')}…`;
  return hasMore ? `${text}…` : text;
}

function listOf({ first = [], size = 0 }: Description): string {
  const shown = first.map(([value, key]: Member) => (key ? `${innerSummary(key)}: ` : '') + innerSummary(value));
  return [...shown, ...(size > shown.length ? [`… ${size} in all`] : [])].join(', ');
}

export function innerSummary(value: Description): string {
  return summaryOf(value, INNER_LENGTH);
}

function elementSummary(element: Description, text: string): string {
  const { name = '', uri, attributes = [], attributeCount = 0, content } = element;
  const prefix = name.includes(':') ? `:${name.slice(0, name.indexOf(':'))}` : '';
  const namespace = uri ? ` xmlns${prefix}="${uri}"` : '';
  const shown = attributes.map(([key, value]) => ` ${key}="${cut(value, INNER_LENGTH)}"`);
  const start = `<${name}${namespace}${shown.join('')}${attributeCount > shown.length ? ' …' : ''}`;
  return content === 'none' ? `${start}/>` : `${start}>${contentSummary(element, text)}</${name}>`;
}

/** Dots stand for the markup that is left out. */
function contentSummary({ content }: Description, text: string): string {
  if (content === 'text') return text || '…';
  const words = text.replace(/\s+/g, ' ').replace(/…$/, '').trim();
  return words ? `…${words}…` : '…';
}
