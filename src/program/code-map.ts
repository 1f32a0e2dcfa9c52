import type { Place } from '../problem';
import type { ElementPlace } from '../xml';
import type { Namespaces } from '../xpath/names';
import type { ModuleOutline } from './outline';
import type { Program } from './program';

/** What an element of a generated stylesheet stands for in the file that a person wrote. */
export interface Authored {
  /**
   * A run stops at a `start`. It passes a `finding` only where a check has failed. Any other `part` only lends its
   * place.
   */
  role: 'start' | 'finding' | 'part';
  /** Its `endLine` is the last line on which a breakpoint means it. */
  place: ElementPlace;
  /** Further tags on which a breakpoint means it. */
  tags?: ElementPlace[];
  /** The name of its frame. XSLT that the author wrote keeps its own. */
  name?: string;
  id?: string;
  /** The constructs around it, innermost first, which have no frame of their own in the generated code. */
  outer?: NamedPlace[];
  /** The XPath that it tests, and that as it was written before parameters were filled in. */
  test?: { expression: string; written?: string };
  /** The variable that has its context item, if that has one item, where the generated code has another focus. */
  focus?: string;
  /** XPath that is false where the run passes a `start` for no purpose of the author's. */
  when?: string;
  /** For a variable, the author's name for it. */
  variable?: string;
  /** For a finding: `key` names it in the run's report, and `text` is XPath for its message. */
  finding?: { key: string; text: string; isComparison?: boolean };
  /** For a template rule: the group that it is in. Unless that `isShared`, only the first rule that matches takes a node. */
  group?: NamedPlace & { isShared?: boolean };
}

export interface NamedPlace {
  name: string;
  place: Place;
}

/** Leads from one generated module to the authors' files. It is plain data. */
export interface CodeMap {
  file: string;
  /** The authors' files. Without any, the module is shown as it is. */
  sources: string[];
  authored: Authored[];
  /** By the `LINE:COLUMN` of a start tag, an index into `authored`. */
  tags: Record<string, number>;
  /** The authors' prefixes, for XPath that is typed at a stop. */
  namespaces?: Namespaces;
  /** The folder of the modules that the generated code includes for its own use. */
  library?: string;
  /** Why a breakpoint on another line of the authors' files does not bind. */
  whyUnbound: string;
}

/** Knows stylesheets that were generated before they came to us. */
export interface CodeRecognizer {
  generatedIn(program: Program): ModuleOutline[];
  /** Whether a module could have been generated from this file. */
  isSource(file: string): boolean;
  mapOf(module: ModuleOutline, sources: string[]): CodeMap;
}
