import type { Place } from '../../../problem';
import type { Endpoint } from '../process/channel';
import { giveUpTurn } from '../process/turn';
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
  /** With its prefix. */
  label: string;
  parameters: Kind[];
  place: Place;
}

/** What the engine's thread lends to that of this folder. */
export interface EngineHost {
  /** Counts the requests answered at stops. It is 0 while the run itself goes on. */
  inspection(): number;
  /** Has this run replaced by a replay before it goes on. */
  disturb(): void;
  print(text: string, place: Place): void;
  parseFragment(xml: string): unknown;
  /** An XPath error to throw. If it ends the run, `place` is where. */
  error(message: string, code: string, place?: Place): Error;
}

/** For a thread that was ended from outside, perhaps in the middle of a call. */
export function forgetThread(setup: DotnetSetup | undefined, thread: number): void {
  for (const { turn } of Object.values(setup?.endpoints ?? {})) giveUpTurn(turn, thread);
}

/** Before the name of each JavaScript global that rewritten expressions call. */
export const GLOBAL_PREFIX = 'xsltDapNet_';
