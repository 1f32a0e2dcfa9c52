import { displayPlace } from '../problem';
import type { Account } from '../transformation/source-map';

/** A sentence for each reason of an account. */
export function wordReasons({ reasons }: Pick<Account, 'reasons'>, cwd: string): string[] {
  return reasons.map(({ place, text }) => `${place ? `${displayPlace(place, cwd)} ` : ''}${text}.`);
}
