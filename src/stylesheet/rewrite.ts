import type { Rewriter } from '../xpath/ast';
import type { StaticContext } from '../xpath/static-context';
import type { Stylesheet } from './model';

/** A change that makes an engine do more than it does by itself. It applies with or without probes. */
export interface Rewrite {
  /** Rewrites the trees. It is also applied to the stylesheet that answers `use-when`, whose XPath is all static. */
  stylesheet?(stylesheet: Stylesheet, context: RewriteContext): void;
  /** Rewrites an expression that is typed at a stop, so that it gives what it would in the stylesheet. */
  expression?(context: StaticContext, locals: string[]): Rewriter;
  /** The codes of the engine's warnings that do not apply under this rewrite. */
  silences?: string[];
  /** What the user can do about an error with this message, if this rewrite knows. */
  advice?(message: string, code?: string): string | undefined;
  /** Whether a function that this rewrite calls, named as `Q{uri}name`, is safe to run in an inspection. */
  isPureFunction?(name: string): boolean;
  /** Functions, by name, that this rewrite's code on the engine's thread calls, as by `xsltDapCall(name, argument)`. */
  services?: Record<string, (argument: string) => string | undefined | Promise<string>>;
  /**
   * Saves and restores, as plain data, what `stylesheet` found out and the other members rely on. A launch from the
   * cache does not call `stylesheet`, and restores this instead.
   */
  memory?: { save(): unknown; restore(saved: unknown): void };
}

export interface RewriteContext {
  /** Includes one of our XSLT modules, by its path under `src`. It gets no probes. */
  addLibrary(...path: string[]): void;
}

/** Functions in namespaces that start like this are ours, and typed expressions may call them. */
export const OWN_NAMESPACES = 'urn:xslt-dap:';

/** An error's message, followed by any advice that the rewrites have on it. */
export function withAdvice(message: string, rewrites: Rewrite[], code?: string): string {
  const advice = rewrites.map((rewrite) => rewrite.advice?.(message, code)).find(Boolean);
  return advice ? `${message.replace(/\.?\s*$/, '.')} ${advice}` : message;
}
