import type { Engine } from '../engine/engine';
import type { ExceptionFilter, LaunchConfig } from '../launch/config';
import type { Place } from '../problem';
import type { Output } from '../program/log';
import type { PlaceLink } from '../program/places';
import type { Breakpoint } from '../transformation/breakpoints/breakpoint';
import type { Transformation, TransformationDraft } from '../transformation/transformation';
import type { EngineChoice, Engines } from './engines';
import type { TransformationRequest } from './prepare/request';

/**
 * Turns a launch configuration into transformations, and yields each when it is ready to run. It can return an exit
 * status of its own. Throws a `Problem`.
 */
export type Launcher = (
  config: LaunchConfig,
  host: LauncherServices,
) => AsyncGenerator<Transformation, number | undefined>;

/** What the user wants to stop at, at this moment. */
export interface StopRequests {
  breakpoints: Breakpoint[];
  filters: ReadonlySet<ExceptionFilter>;
  wantsPause: boolean;
}

/** What the session lends to a launcher. */
export interface LauncherServices {
  signal: AbortSignal;
  engines: Engines;
  /** Whether a build may read our standard input, or gets an empty one. */
  input: 'inherit' | 'ignore';
  log(message: string): void;
  /** Logs that a file was read. */
  read(name: string): void;
  trace(message: string): void;
  warn(message: string, place?: Place): void;
  print(output: Output): void;
  /** Shows progress. It can also be called while a transformation runs, when that needs code not compiled yet. */
  progress(message: string): void;
  endProgress(): void;
  /** SaxonJS has begun a compile that would take Java much less time. */
  longCompile(): void;
  /** The next transformation has chosen its engine, and goes on to read its inputs. It can still choose another. */
  reading(request: TransformationRequest & { engine: EngineChoice }, engine: Engine): void;
  /** Sets the launcher's link in the chain of places. */
  link(link: PlaceLink): void;
  /** Has the user's edits of a file followed from this content, though no transformation has read it under that name. */
  follow(file: string, bytes: Buffer): void;
  /** With `reload`, it is the same for all launches that follow each other by saves, and aborts when the last has ended. */
  editLoop?: AbortSignal;
  /** The next transformation is being prepared. Each of its programs is added before it is compiled. */
  preparing(transformation: TransformationDraft): void;
  /** Resolves once the front end has set its first breakpoints. */
  configured: Promise<void>;
  stopRequests(): StopRequests;
  /** Sets the one listener for changes of `stopRequests`. */
  onStopRequests(listener: (() => void) | undefined): void;
  /** Sets or removes the reason for a breakpoint in a file that no transformation has loaded. */
  explainUnloaded(explain: ((breakpoint: Breakpoint) => string) | undefined): void;
  /** The user's own XPath that may be running now: what they have typed, and their conditions and log messages. */
  typedExpressions(): string[];
}

/** The services for a transformation that the user sees nothing of. */
export function quietServices({ signal, engines }: Pick<LauncherServices, 'signal' | 'engines'>): LauncherServices {
  const ignore = (): void => undefined;
  return {
    ...{ signal, engines, input: 'ignore', configured: Promise.resolve() },
    ...{ log: ignore, read: ignore, trace: ignore, warn: ignore, print: ignore, progress: ignore, endProgress: ignore },
    ...{
      longCompile: ignore,
      reading: ignore,
      link: ignore,
      follow: ignore,
      preparing: ignore,
      onStopRequests: ignore,
      explainUnloaded: ignore,
    },
    stopRequests: () => ({ breakpoints: [], filters: new Set(), wantsPause: false }),
    typedExpressions: () => [],
  };
}
