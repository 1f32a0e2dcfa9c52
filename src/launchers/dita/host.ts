import type { Place } from '../../problem';

/** What preparing a launch needs from whoever asks for it. */
export interface DitaHost {
  signal: AbortSignal;
  progress(message: string): void;
  log(message: string): void;
  warn(message: string, place?: Place): void;
}
