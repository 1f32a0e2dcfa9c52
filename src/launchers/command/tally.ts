import { displayPath } from '../../problem';
import { displayUri } from '../../xml';
import { offeredUri } from './recorders/offered-inputs';

const LISTED_NAMES = 10;

/** Counts a build's transformations by stylesheet. */
export class Tally {
  private readonly rows = new Map<string, { count: number; milliseconds?: number }>();

  constructor(private readonly cwd: string) {}

  get isEmpty(): boolean {
    return this.rows.size === 0;
  }

  add(stylesheet: string | undefined, milliseconds?: number): void {
    const name = stylesheet
      ? displayPath(displayUri(offeredUri(stylesheet, this.cwd)), this.cwd)
      : 'a stylesheet in memory';
    const row = this.rows.get(name) ?? { count: 0 };
    this.rows.set(name, {
      count: row.count + 1,
      milliseconds: milliseconds === undefined ? row.milliseconds : (row.milliseconds ?? 0) + milliseconds,
    });
  }

  /** The stylesheets in the order in which they first ran. */
  names(): string {
    const names = [...this.rows.keys()];
    const more = names.length - LISTED_NAMES;
    return names.slice(0, LISTED_NAMES).join(', ') + (more > 0 ? ` and ${more} more` : '');
  }

  table(): string {
    const total = [...this.rows.values()].reduce((sum, { count }) => sum + count, 0);
    const lines = [...this.rows].map(
      ([name, { count, milliseconds }]) =>
        `${String(count).padStart(6)} × ${name}${milliseconds === undefined ? '' : `, ${(milliseconds / 1000).toFixed(2)} s`}`,
    );
    return [`The build ran ${total} transformation${total === 1 ? '' : 's'}:`, ...lines].join('\n');
  }
}
