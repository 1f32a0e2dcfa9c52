import type { Rewriter } from '../xpath/ast';
import type { StaticContext } from '../xpath/static-context';
import type { Stylesheet } from './model';

/** A change that makes an engine do more than it does by itself. It applies with or without probes. */
export interface Rewrite {
  /** Rewrites the trees. It also sees the stylesheet that answers `use-when`, where all is static. */
  stylesheet?(stylesheet: Stylesheet, context: RewriteContext): void;
  /** Rewrites an expression that is typed at a stop, so that it gives what it would in the stylesheet. */
  expression?(context: StaticContext): Rewriter;
  /** Functions that it calls, by `Q{uri}name`, which are safe to run in an inspection. */
  isPureFunction?(name: string): boolean;
  /** What its libraries reach by `xsltDapCall(name, argument)`. */
  services?: Record<string, (argument: string) => string | undefined>;
  /** What `stylesheet` has found out and the rest relies on, as plain data. A cached launch gets it back instead. */
  memory?: { save(): unknown; restore(saved: unknown): void };
}

export interface RewriteContext {
  /** Includes one of our XSLT modules, by its path under `src`. It gets no probes. */
  addLibrary(...path: string[]): void;
}

/** Functions in namespaces that start like this are ours, and typed expressions may call them. */
export const OWN_NAMESPACES = 'urn:xslt-dap:';
