import type { BuildFunctions } from '../../../inputs/build-functions';

// What a recorder tells of one transformation. It is JSON, which the recorders in Java and Python write too.

/** The variable that names the folder through which recorders reach the debugger; see offer-folder.ts. */
export const OFFERS_VARIABLE = 'XSLT_DAP_OFFERS';

export type ProcessorName = 'xsltc' | 'xalan' | 'saxon6' | 'saxon9' | 'xsltproc' | 'lxml' | 'saxonche' | 'saxonjs';

/** A document as the processor got or made it. With neither `text` nor `base64`, it is what stands at `uri`. */
export interface OfferedDocument {
  /** A URI, or a path from `cwd`. */
  uri?: string;
  text?: string;
  base64?: string;
}

/** One item of a parameter. `path` is XPath that leads from `document` to a node. */
export type OfferedItem =
  | { xpath: string }
  | { type: string; value: string }
  | { document: OfferedDocument; path?: string }
  | { unrecorded: string };

export interface Offer {
  processor: ProcessorName;
  /** Stands for this stylesheet with this content, in the file `ignored`. */
  key: string;
  cwd: string;
  /** When it started, in milliseconds since 1970. */
  clock?: number;
  /** Why no copy can be made, worded to complete "…, because". */
  obstacle?: string;
  stylesheet: OfferedDocument;
  source?: OfferedDocument;
  params?: Record<string, OfferedItem[]>;
  initialTemplate?: string;
  initialMode?: string;
  /** What the program's own resolvers gave. */
  resolved?: { href: string; base?: string; document: OfferedDocument }[];
  catalogs?: string[];
  /** The folders in which a file is looked for that is not where its URI says. */
  searchPath?: string[];
  xinclude?: boolean;
  calls?: BuildFunctions['calls'];
  /** The URI or path against which result documents are placed. */
  output?: string;
  /** The principal result, where it can be had. One that `isTree` was not serialized by the stylesheet's rules. */
  result?: OfferedDocument & { encoding?: string; isTree?: boolean; lacksComments?: boolean };
  /** The processor's own words, if it failed. */
  error?: string;
}
