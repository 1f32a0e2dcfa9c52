import { Tokens } from '../../inputs/tokens';
import { requestResource } from './worker-link';

const RealDate = Date;
const realOffset = Date.prototype.getTimezoneOffset;

function ask(question: string[], own?: string): Tokens {
  return new Tokens(requestResource({ kind: 'input', question: Tokens.from(question), own }));
}

/** Has this thread read environment variables from the inputs, until the function that it returns is called. */
export function serveEnvironment(): () => void {
  const own = process.env;
  const known = new Map<string, string | undefined>();
  const get = (_: unknown, name: string | symbol): string | undefined => {
    if (typeof name !== 'string') return undefined;
    if (!known.has(name)) known.set(name, ask(['variable', name]).optional());
    return known.get(name);
  };
  const ownKeys = (): string[] => ask(['variables']).rest() as string[];
  // Listing the names must not read the values, which would then be in a recording.
  const getOwnPropertyDescriptor = (): PropertyDescriptor => ({ enumerable: true, configurable: true });
  process.env = new Proxy<NodeJS.ProcessEnv>({}, { get, ownKeys, getOwnPropertyDescriptor });
  return () => {
    process.env = own;
  };
}

/** Stops this thread's clock, sets its time zone and seeds its random numbers, so that a replay sees what the first run saw. */
export function fixWorld(clock: number): void {
  const minutesEast = ask(['timezone'], Tokens.of(-realOffset.call(new RealDate(clock)))).number();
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
