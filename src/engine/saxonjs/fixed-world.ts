import { Tokens } from '../../inputs/tokens';
import { requestResource } from './worker-link';

const RealDate = Date;
const realOffset = Date.prototype.getTimezoneOffset;

/** Stops this thread's clock, sets its time zone and seeds its random numbers, so that a replay sees what the first run saw. */
export function fixWorld(clock: number): void {
  const own = Tokens.of(-realOffset.call(new RealDate(clock)));
  const minutesEast = new Tokens(requestResource({ kind: 'input', question: Tokens.of('timezone'), own })).number();
  RealDate.prototype.getTimezoneOffset = () => 0 - minutesEast;
  globalThis.Date = new Proxy(RealDate, {
    construct: (target, args) => Reflect.construct(target, args.length > 0 ? args : [clock]),
    get: (target, key) => (key === 'now' ? () => clock : Reflect.get(target, key)),
  });
  // Park and Miller's minimal standard generator.
  let state = (clock % 2147483646) + 1;
  Math.random = () => {
    state = (state * 48271) % 2147483647;
    return (state - 1) / 2147483646;
  };
}
