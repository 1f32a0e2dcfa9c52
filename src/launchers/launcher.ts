import type { LaunchConfig } from '../launch/config';
import type { Place } from '../problem';
import type { Transformation } from '../transformation/transformation';
import type { Engines } from './engines';

/** Where transformations come from. It yields each when that is ready to run, and throws a `Problem`. */
export type Launcher = (config: LaunchConfig, host: LauncherHost) => AsyncIterable<Transformation>;

/** What the session lends to a launcher. */
export interface LauncherHost {
  signal: AbortSignal;
  engines: Engines;
  log(message: string): void;
  trace(message: string): void;
  warn(message: string, place?: Place): void;
  /** It can also come while a transformation runs, when that needs code which is not compiled yet. */
  progress(message: string): void;
  endProgress(): void;
  /** The next transformation is being prepared. Each of its programs is added before it is compiled. */
  preparing(transformation: Pick<Transformation, 'programs' | 'documents' | 'sourceMap'>): void;
}
