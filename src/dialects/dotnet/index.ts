import type { DotnetHost, DotnetLaunch } from './launch';

export { isForDotnet } from './uses-msxsl';

/** Other launches do not pay for loading this folder. */
export function newDotnetLaunch(host: DotnetHost): DotnetLaunch {
  const launch: typeof import('./launch') = require('./launch');
  return new launch.DotnetLaunch(host);
}
