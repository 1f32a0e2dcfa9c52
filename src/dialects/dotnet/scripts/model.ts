import type { Place } from '../../../problem';
import type { ElementPlace } from '../../../xml';
import type { Command } from '../process/script-process';
import type { GeneratedSource } from './generated-source';

export const MSXSL = 'urn:schemas-microsoft-com:xslt';

export type Language = 'csharp' | 'jscript';

/** Text for a compiler, which knows where in the user's files each character stands. */
export interface PlacedText {
  text: string;
  placeAt(offset: number): Place;
}

export interface Block extends PlacedText {
  /** Of its `msxsl:script`. */
  place: ElementPlace;
}

/** All the `msxsl:script` blocks for one namespace. They share their fields. */
export interface ScriptClass {
  /** `Script1`, `Script2`… */
  name: string;
  uri: string;
  prefix: string;
  language: Language;
  blocks: Block[];
  usings: { namespace: string; place: Place }[];
  assemblies: { name?: string; file?: string; place: Place }[];
}

/** What a parameter takes, or a method gives, in XPath's terms. */
export type Kind = 'string' | 'number' | 'boolean' | 'node' | 'node-set' | 'any' | 'void';

export interface Signature {
  className: string;
  name: string;
  /** Why XSLT cannot call it, such as "is not public". */
  obstacle?: string;
  result: Kind;
  parameters: { name: string; kind: Kind }[];
}

/** Where a method is written, as offsets into its block. */
export interface Extent {
  block: Block;
  start: number;
  end: number;
}

export interface Method extends Signature, Extent {
  owner: ScriptClass;
}

/** The classes of one language, ready to run. */
export interface BuiltScripts {
  /** For the log. */
  status: string;
  /** Starts the process that serves their calls. */
  command: Command;
  /** By class name. */
  sources: Map<string, GeneratedSource>;
  methods: Method[];
}
