import type { LaunchConfig } from '../../launch/config';
import type { DitaHost } from './host';
import type { DitaLaunch } from './prepare-launch';

export { ditaSourceMap } from './source-map';
export { unresolvedReferenceWarning } from './unresolved-references';
export type { DitaHost, DitaLaunch };

/** Turns a launch with `ditaOt` into an ordinary one. Throws a `Problem`, or the reason of `host.signal`. */
export async function prepareDitaLaunch(config: LaunchConfig, host: DitaHost): Promise<DitaLaunch> {
  const { prepareLaunch } = await import('./prepare-launch.js');
  return prepareLaunch(config, host);
}
