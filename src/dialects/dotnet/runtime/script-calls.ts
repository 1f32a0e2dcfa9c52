import { randomUUID } from 'node:crypto';
import type { EngineHost } from '../../../engine/engine';
import { displayPlace, type Place } from '../../../problem';
import type { ScriptReply } from '../process/script-process';
import { type DomNode, NodeType, SharedTrees } from '../process/shared-trees';
import { type Atomic, decodeTree, decodeValue, encodeAtomic } from '../process/wire';
import type { Language, ScriptType } from '../scripts/model';
import { toXPathNumber, toXPathString } from './numbers';
import type { ScriptCall } from './script-answers';
import type { DotnetSetup, MethodEntry } from './setup';
import { SCRIPT_GLOBAL } from './setup';
import { treeXml } from './tree-xml';

/** An item as `stylesheet/script-calls.ts` passes it. */
type Item = [Atomic] | [node: DomNode, part: string, baseUri: string];

/** What a run knows of one script process. */
interface Peer {
  trees: SharedTrees<DomNode>;
  callsMade: number;
  inspection: number;
}

const ERROR_CODE = 'XTDE1420';

const REFUSALS: Record<string, string> = {
  ahead: 'is not available here, because it uses fields, and the scripts have already run past this point',
  diverged: 'gets other arguments in this replay than it did before, so its recorded answer does not fit',
  recorded: 'is not available here, because a recording has only the answers that its run got, and runs no script',
  slow: 'did not return within 5 s, and was stopped',
  ended: 'ended the script process, perhaps by endless recursion or Environment.Exit',
};

/** The entry point of this dialect's `HostModule`. It defines the global through which scripts are called. */
export function install(setup: DotnetSetup, engine: EngineHost): void {
  const calls = new ScriptCalls(setup, engine);
  Object.assign(globalThis, { [SCRIPT_GLOBAL]: (method: number, ...args: unknown[]) => calls.call(method, args) });
}

/** A run's calls of script methods. */
class ScriptCalls {
  /** Tells this run's inspections from those of other runs. */
  private readonly id = randomUUID();
  private readonly peers: Partial<Record<Language, Peer>> = {};

  constructor(
    private readonly setup: DotnetSetup,
    private readonly engine: EngineHost,
  ) {}

  /**
   * Calls a script method. Returns an atomic value, or a flat list that has two entries for each node: a tree node, and
   * the part of its reference that may name an attribute or namespace.
   */
  call(index: number, args: unknown[]): unknown {
    const method = this.setup.methods[index] as MethodEntry;
    const peer = this.peerFor(method.language);
    const newTrees: string[] = [];
    const fields = args.map((value, at) =>
      encodeArgument(value, method.parameters[at] as ScriptType, peer.trees, newTrees),
    );
    const inspection = peer.inspection === 0 ? '' : `${this.id}${peer.inspection}`;
    const request: ScriptCall = {
      language: method.language,
      turn: peer.callsMade,
      inspection,
      onlyReadsInputs: this.engine.onlyReadsInputs,
      fields: [method.className, `${method.name}#${args.length}`, ...newTrees, ...fields],
    };
    if (!inspection) peer.callsMade++;
    // The inspection may be building a key's index. The run would then skip those calls, so it counts as disturbed.
    else if (this.setup.keysCallScripts) this.engine.disturb();

    const print = (text: string): void => this.engine.print(text, method.place);
    let reply: ScriptReply = { printed: [], fields: [] };
    while (reply.fields.length === 0) {
      const shown = reply.printed.length;
      reply = JSON.parse(this.engine.call('script', JSON.stringify(request)));
      for (const line of reply.printed.slice(shown)) print(line);
    }
    const [outcome = '', ...rest] = reply.fields;
    if (this.setup.logsCalls && !inspection) {
      const ending = outcome === 'value' ? `= ${describe(rest.at(-1) as string)}` : 'failed';
      print(`Called ${method.label}(${fields.map(describe).join(', ')}) ${ending}`);
    }
    if (outcome === 'error') throw this.exception(method, rest);
    if (outcome !== 'value')
      throw this.engine.error(`${method.label}() ${REFUSALS[outcome]}`, ERROR_CODE, method.place);

    const value = decodeValue(rest.pop() as string);
    for (const { id, xml } of rest.map(decodeTree)) peer.trees.add(id, this.engine.parseFragment(xml) as DomNode);
    return Array.isArray(value) ? value.flatMap((reference) => peer.trees.find(reference)) : value;
  }

  private peerFor(language: Language): Peer {
    this.peers[language] ??= { trees: new SharedTrees(), callsMade: 0, inspection: 0 };
    const peer = this.peers[language];
    const inspection = this.engine.inspection();
    if (inspection !== peer.inspection) peer.trees.changeInspection(inspection !== 0);
    peer.inspection = inspection;
    return peer;
  }

  private exception(method: MethodEntry, [message, ...frames]: string[]): Error {
    const [place = method.place, ...callers] = frames.flatMap((frame): Place | [] => {
      const [className = '', line] = frame.split(':');
      return this.setup.lines[className]?.[Number(line) - 1] ?? [];
    });
    const trail = callers.slice(0, 10).map((caller) => `\n  called from ${displayPlace(caller)}`);
    return this.engine.error(`${method.label}() failed: ${message}${trail.join('')}`, ERROR_CODE, place);
  }
}

function encodeArgument(value: unknown, kind: ScriptType, trees: SharedTrees<DomNode>, newTrees: string[]): string {
  if (kind === 'string') return encodeAtomic(toXPathString(value as Atomic));
  if (kind === 'number') return encodeAtomic(toXPathNumber(value as Atomic));
  if (kind === 'boolean') return encodeAtomic(Boolean(value));
  const items = value as Item[];
  const [first] = items;
  if (first?.length === 1) return encodeAtomic(typeof first[0] === 'object' ? String(first[0]) : first[0]);

  const references = (items as Exclude<Item, [Atomic]>[]).map(([node, part, baseUri]) => {
    if (!trees.referenceTo(node)) {
      let root = node;
      while (root.parentNode) root = root.parentNode;
      const id = `r${trees.size}`;
      trees.add(id, root);
      newTrees.push(`${id} ${baseUri.replaceAll(' ', '%20')} ${treeXml(root)}`);
    }
    return trees.referenceTo(node) + part;
  });
  // An `object` parameter gets a result tree fragment as a navigator, just as an `XPathNavigator` parameter does.
  const isNavigator =
    items.length === 1 && (kind === 'node' || (kind === 'any' && first?.[0].nodeType === NodeType.fragment));
  return (isNavigator ? 'o' : 'n') + references.join(' ');
}

function describe(field: string): string {
  const value = decodeValue(field);
  if (Array.isArray(value)) return value.length === 1 ? '1 node' : `${value.length} nodes`;
  return typeof value === 'string' ? JSON.stringify(value) : toXPathString(value);
}
