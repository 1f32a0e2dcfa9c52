import type { LaunchConfig } from '../launch/config';
import type { Place } from '../problem';
import type { Transformation } from '../transformation/transformation';
import type { Engines } from './engines';

/** Turns a launch configuration into transformations, and yields each when it is ready to run. Throws a `Problem`. */
export type Launcher = (config: LaunchConfig, host: LauncherHost) => AsyncIterable<Transformation>;

/** What the session lends to a launcher. */
export interface LauncherHost {
  signal: AbortSignal;
  engines: Engines;
  log(message: string): void;
  trace(message: string): void;
  warn(message: string, place?: Place): void;
  /** Shows progress. It can also be called while a transformation runs, when that needs code not compiled yet. */
  progress(message: string): void;
  endProgress(): void;
  /** The next transformation is being prepared. Each of its programs is added before it is compiled. */
  preparing(transformation: Pick<Transformation, 'programs' | 'documents' | 'sourceMap'>): void;
}
