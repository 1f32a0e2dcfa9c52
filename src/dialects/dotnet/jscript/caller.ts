import { format } from 'node:util';
import vm from 'node:vm';
import { Document, type Element, type Node, parseXmlFragment } from 'slimdom';
import { SharedTrees } from '../process/shared-trees';
import { decodeTree, decodeValue, encodeAtomic } from '../process/wire';
import { ScriptNode, ScriptNodeList } from './nodes';
import { snapshot } from './snapshot';

const INSPECTION_LIMIT_MS = 5000;
const PENDING = 'xsltDapPendingCall';

/** Calls JScript functions. Each class has a global object of its own, whose code first runs at its first call. */
export class JScriptCaller {
  private readonly contexts = new Map<string, vm.Context>();
  private readonly trees = new SharedTrees<Node>();
  private undoInspection?: () => void;

  constructor(
    private readonly sources: Map<string, string>,
    private readonly print: (line: string) => void,
  ) {}

  changeInspection(isInspecting: boolean): void {
    this.undoInspection?.();
    this.trees.changeInspection(isInspecting);
    this.undoInspection = isInspecting ? snapshot(this.contexts) : undefined;
  }

  /** Whether the function mentions a global variable, directly or through the functions that it mentions. */
  usesFields([className = '', method = '']: string[]): boolean {
    const globals = this.contexts.get(className);
    if (!globals) return false;
    const names = new Set([method.replace(/#.*/, '')]);
    for (const name of names) {
      if (typeof globals[name] !== 'function') return true;
      const words = String(globals[name]).match(/[\p{ID_Continue}$]+/gu) ?? [];
      for (const word of words) if (Object.keys(globals).includes(word)) names.add(word);
    }
    return false;
  }

  call([className = '', method = '', ...fields]: string[]): string[] {
    const [name = '', arity] = method.split('#');
    for (const { id, xml } of fields.splice(0, fields.length - Number(arity)).map(decodeTree)) {
      const root = new Document().createDocumentFragment();
      root.append(parseXmlFragment(xml));
      this.trees.add(id, root);
    }
    try {
      const invoke = (): unknown => this.contextOf(className)[name](...fields.map((field) => this.read(field)));
      const result = this.undoInspection
        ? vm.runInNewContext(`${PENDING}()`, { [PENDING]: invoke }, { timeout: INSPECTION_LIMIT_MS })
        : invoke();
      return ['value', this.write(result)];
    } catch (error) {
      const { code, stack } = Object(error);
      if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return ['slow'];
      const frames = [...String(stack).matchAll(/^ +at .*?(Script\d+:\d+):\d+\)?$/gm)].map(
        (match) => match[1] as string,
      );
      return ['error', String(error), ...frames];
    }
  }

  private contextOf(className: string): vm.Context {
    let context = this.contexts.get(className);
    if (context) return context;
    const log = (...args: unknown[]): void => this.print(format(...args));
    const given = {
      console: { value: { log, error: log } },
      Console: { value: { WriteLine: log } },
      print: { value: log },
    };
    context = vm.createContext(Object.defineProperties({}, given));
    vm.runInContext(this.sources.get(className) as string, context, { filename: className });
    this.contexts.set(className, context);
    return context;
  }

  private read(field: string): unknown {
    const value = decodeValue(field);
    if (!Array.isArray(value)) return value;
    const nodes = value.map((reference) => {
      const [node, part] = this.trees.find(reference);
      const [, name, uri] = part.split(':');
      if (name === undefined) return new ScriptNode(node);
      const attribute = uri !== undefined && (node as Element).getAttributeNodeNS(decodeURIComponent(uri), name);
      if (!attribute) throw new TypeError('A JScript function cannot take a namespace node');
      return new ScriptNode(attribute);
    });
    return field[0] === 'o' ? nodes[0] : new ScriptNodeList(nodes);
  }

  private write(value: unknown): string {
    if (value === undefined) return 'n';
    if (value === null) throw new TypeError('Extension functions cannot return null values');
    if (value instanceof ScriptNode || value instanceof ScriptNodeList) {
      const nodes = value instanceof ScriptNode ? [value] : [...value];
      return `n${nodes.map((node) => node.referenceIn(this.trees)).join(' ')}`;
    }
    const primitive = Object(value).valueOf();
    const isNumberOrBoolean = /Number|Boolean/.test(Object.prototype.toString.call(value));
    return encodeAtomic(isNumberOrBoolean ? primitive : String(value));
  }
}
