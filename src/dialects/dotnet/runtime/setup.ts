import type { Place } from '../../../problem';
import type { Endpoint } from '../process/channel';
import type { Kind, Language } from '../scripts/model';

/** What a run of the engine `compiled` needs. It is plain data, for a worker thread. */
export interface DotnetSetup {
  methods: MethodEntry[];
  endpoints: Partial<Record<Language, Endpoint>>;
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
  parameters: Kind[];
  place: Place;
}

/** The prefix of the name of each JavaScript global that rewritten expressions call. */
export const GLOBAL_PREFIX = 'xsltDapNet_';
