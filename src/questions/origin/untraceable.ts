import { Problem } from '../../problem';

/** What a run writes cannot be followed. */
export class Untraceable extends Problem {
  constructor(readonly reason: string) {
    super(`Origins are not available, because ${reason}`);
  }
}
