import type { Failure } from '../../engine/engine';
import type { LaunchConfig } from '../../launch/config';
import type { SourceMap } from '../../transformation/source-map';
import type { Original, Transformation } from '../../transformation/transformation';
import type { LauncherServices } from '../launcher';
import type { TreeText } from './tree-text';

/** A package as the build has compiled it. */
export interface CompiledPackage {
  /** The main module comes first. `importer` is the index of the module that names this one by `href`. */
  readonly modules: { systemId?: string; importer: number; href?: string }[];
  /** The modules' texts, once they have been fetched. */
  texts?: Promise<TreeText[]>;
}

/** `interrupted` is for a transformation that failed only because another did, such as the one that it writes to. */
export type OriginalState = 'done' | 'failed' | 'interrupted' | 'running';

/** What the making of a copy needs from the launch. */
export interface CopyServices {
  config: LaunchConfig;
  host: LauncherServices;
  sourceMap: SourceMap;
  /** For each module of a package, the user's own file to show it in, if that is another than it was read from. */
  filesOf(compiled: CompiledPackage): Promise<(string | undefined)[]>;
  /** Warns once in a launch. */
  caveat(message: string): void;
}

/** A transformation that waits in the build until it is released, whichever processor has run it. */
export interface Offered {
  /** The URI of the main module, unless it has none. */
  readonly stylesheet?: string;
  /** The stylesheet's own package, then those that it uses, and then those of its passes. */
  readonly packages: CompiledPackage[];
  /** Where each transformation has `packages` of its own: a key that those of one stylesheet share. */
  readonly stylesheetKey?: string;
  readonly outcome: OriginalState;
  readonly failure?: Failure;
  /** Whether it was still running when it was offered. It then goes on until it has ended, and only waits there. */
  readonly isEarly: boolean;
  /** How long it had run by then. */
  readonly milliseconds?: number;
  /** Why it cannot be copied, if it cannot, worded to complete "…, because". */
  readonly obstacle?: string;
  /** Set if not even its modules are known. */
  readonly isOpaque: boolean;
  /** The source's URI. It is empty if the source has none, and absent if there is no source. */
  readonly source?: string;
  /** The stamp of the source's root; see `SourceMap`. */
  readonly sourceStamp?: string;
  /** It is undefined if the processor does not tell. */
  readonly hasMessages?: boolean;
  /** Its messages, if they were noted. `module` and `line` are those of the `xsl:message`. */
  readonly messages: Failure[];
  /** Whether the build has been let go on, or its process has ended. */
  readonly isOver: boolean;
  /** Learns how far one that was running has come, after giving it so many milliseconds to end. */
  update(milliseconds: number): Promise<void>;
  textsOf(compiled: CompiledPackage): Promise<{ text: string }[]>;
  /** The URIs and stamps of the documents that it has read. It gives none if it may have read any. */
  documentsRead(): Promise<(string | undefined)[] | undefined>;
  /** Throws a `Problem`. */
  prepareCopy(original: Original, services: CopyServices): Promise<Transformation>;
  /**
   * Lets the build go on. One that is `debugged` is never offered again, and one whose early copy was `lost` is offered
   * at its end. With `ignoredAt`, its stylesheet's successes are not offered again at that revision.
   */
  release(how: { as?: 'debugged' | 'lost'; ignoredAt?: number }): void;
}
