import type { DotnetHost, DotnetLaunch } from './launch';

export { isForDotnet } from './uses-msxsl';

/** Loads the dialect's code on demand, so that other launches do not pay for it. */
export function newDotnetLaunch(host: DotnetHost): DotnetLaunch {
  const launch: typeof import('./launch') = require('./launch');
  return new launch.DotnetLaunch(host);
}
