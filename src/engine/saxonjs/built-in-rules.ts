import type { Effect } from '../engine';
import type { Gate } from './gate';

/** What is read of a node in SaxonJS's DOM. */
interface DomNode {
  nodeType: number;
  nodeName: string;
  nodeValue: string | null;
  localName: string;
  namespaceURI: string | null;
  parentNode: DomNode | null;
  firstChild: DomNode | null;
  nextSibling: DomNode | null;
}

const ELEMENT = 1;
const TEXTS = [3, 4];

const isWords = (node: DomNode): boolean => TEXTS.includes(node.nodeType) && /[^ \t\r\n]/.test(node.nodeValue ?? '');
const keyOf = (element: DomNode, mode: string): string =>
  `${mode} Q{${element.namespaceURI ?? ''}}${element.localName}`;

/** Installs `xsltDapBuiltIn`, which runtime.xsl describes. `shown` is `RunSetup.showsUnmatched`. */
export function installBuiltInWatch(gate: Gate, shown: string | undefined, emit: (effect: Effect) => void): void {
  const unmatched = new Set<string>();
  const leaked = new Set<string>();
  /** By key, the latest unmatched element whose text may yet be copied. */
  const withText = new Map<string, DomNode>();

  const xsltDapBuiltIn = (node: DomNode, mode: string, copiesText: number): boolean => {
    if (gate.isMuted || gate.takeDelegation()) return false;
    if (node.nodeType === ELEMENT) {
      const key = keyOf(node, mode);
      if (copiesText && !leaked.has(node.nodeName) && hasWords(node)) withText.set(key, node);
      if (unmatched.has(key)) return false;
      unmatched.add(key);
      emit({ kind: 'unmatched', key });
      return key === shown;
    }
    const parent = node.parentNode;
    if (withText.size > 0 && parent && isWords(node) && withText.get(keyOf(parent, mode)) === parent) {
      withText.delete(keyOf(parent, mode));
      leaked.add(parent.nodeName);
      emit({ kind: 'leaked', name: parent.nodeName });
    }
    return false;
  };
  Object.assign(globalThis, { xsltDapBuiltIn });
}

function hasWords(element: DomNode): boolean {
  for (let child = element.firstChild; child; child = child.nextSibling) if (isWords(child)) return true;
  return false;
}
