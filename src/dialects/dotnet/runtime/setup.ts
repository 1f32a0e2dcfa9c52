import type { Place } from '../../../problem';
import type { Language, ScriptType } from '../scripts/model';

/** What a run needs to call scripts. It is plain data, for a worker thread. */
export interface DotnetSetup {
  methods: MethodEntry[];
  /** By class name, the user's place for each line of its generated source. */
  lines: Record<string, Place[]>;
  logsCalls: boolean;
  keysCallScripts: boolean;
}

export interface MethodEntry {
  language: Language;
  className: string;
  name: string;
  /** The method's name with its namespace prefix, for messages. */
  label: string;
  parameters: ScriptType[];
  /** Absent for a method of an extension object. */
  place?: Place;
}

/** The name of the JavaScript global through which rewritten expressions call a method. */
export const SCRIPT_GLOBAL = 'xsltDapScript';
