import type { Place } from '../../../problem';
import type { ElementPlace } from '../../../xml';
import type { ScriptCommand } from '../process/script-process';
import type { GeneratedSource } from './generated-source';

export type Language = 'csharp' | 'jscript';

/** Source text for a compiler, with the place of each character in the user's files. */
export interface PlacedText {
  text: string;
  placeAt(offset: number): Place;
}

export interface ScriptBlock extends PlacedText {
  /** The place of the block's `msxsl:script` element. */
  place: ElementPlace;
}

/** The class of an extension object. */
export interface ExternalClass {
  /** A file, or else a name that the runtime looks up. */
  assembly: string;
  className: string;
  /** Where an extension XML file names it. */
  place?: Place;
  /** Why it could not be loaded. */
  failure?: string;
}

/** All the `msxsl:script` blocks for one namespace, which share their fields, or else an extension object. */
export interface ScriptClass {
  /** The generated name of the class: `Script1`, `Script2`… */
  name: string;
  uri: string;
  prefix: string;
  language: Language;
  blocks: ScriptBlock[];
  usings: { namespace: string; place: Place }[];
  assemblies: { name?: string; file?: string; place: Place }[];
  external?: ExternalClass;
}

/** What a parameter takes, or a method gives, in XPath's terms. */
export type ScriptType = 'string' | 'number' | 'boolean' | 'node' | 'node-set' | 'any' | 'void';

export interface MethodSignature {
  className: string;
  name: string;
  /** Why XSLT cannot call the method, such as "is not public". */
  obstacle?: string;
  result: ScriptType;
  parameters: { name: string; kind: ScriptType }[];
}

/** Where a method is written. All of it counts as a start tag, so that a breakpoint anywhere in it belongs to its entry. */
export interface MethodExtent {
  script: ElementPlace;
  place: ElementPlace;
}

export function extentIn(block: ScriptBlock, start: number, end: number): MethodExtent {
  const { line: endLine, column: endColumn } = block.placeAt(end);
  return { script: block.place, place: { ...block.placeAt(start), endLine, endColumn, closeLine: endLine } };
}

export interface Method extends MethodSignature {
  owner: ScriptClass;
  /** Absent for a method of an extension object. */
  extent?: MethodExtent;
}

/** The classes of one language, ready to run. */
export interface BuiltScripts {
  /** A line for the log that says how the scripts were built. */
  status: string;
  /** The command that starts the process that serves calls of these classes. */
  command: ScriptCommand;
  /** The generated source of each class, by class name. */
  sources: Map<string, GeneratedSource>;
  methods: Method[];
}
