import path from 'node:path';
import type { RunSetup } from '../../engine/engine';
import type { LaunchConfig } from '../../launch/config';
import { Problem } from '../../problem';
import { INITIAL_TEMPLATE } from '../../program/compiler';
import { highestStrand, probeFlagsOf } from '../../program/probe-flags';
import type { Program } from '../../program/program';
import { fileToUri } from '../../xml';
import { launchName, paramExpressions } from './params';

/**
 * Makes the setup for a launch's runs. `defaults` are parameters that the launch's own override. A `problem` is
 * returned rather than thrown, so that it can wait until after the compile: a static error may be its cause.
 */
export function runSetupOf(
  config: LaunchConfig,
  defaults: LaunchConfig['params'],
  { outline, table }: Program,
  services: Pick<RunSetup, 'hostModule' | 'computations' | 'sourceJson' | 'resources' | 'passes'>,
): { setup: RunSetup; problem?: Problem } {
  const named = (attribute: 'initialTemplate' | 'initialMode'): string | undefined =>
    config[attribute] && launchName(config[attribute], attribute, outline.namespaces);
  const sourceUri = config.xml === undefined ? undefined : fileToUri(config.xml);
  const params = [defaults, config.params].flatMap((each) =>
    Object.entries(paramExpressions(each, outline.namespaces)),
  );
  const setup: RunSetup = {
    sourceUri,
    params: Object.fromEntries(params.filter(([name]) => !outline.params[name])),
    staticParams: Object.fromEntries(params.filter(([name]) => outline.params[name])),
    initialTemplate: named('initialTemplate') ?? (sourceUri ? undefined : INITIAL_TEMPLATE),
    initialMode: named('initialMode'),
    baseOutputUri: fileToUri(config.output ?? config.cwd + path.sep),
    clock: Date.now(),
    probeFlags: probeFlagsOf(table),
    strands: highestStrand(table),
    ...services,
  };
  if (sourceUri || config.initialTemplate || outline.templateNames.includes(INITIAL_TEMPLATE)) return { setup };
  const advice = 'Name a source document in "xml" or a template in "initialTemplate"';
  const message = `Nothing to start with: the stylesheet has no xsl:initial-template. ${advice}.`;
  return { setup, problem: new Problem(message, { code: 'XTDE0040', blame: 'configuration' }) };
}
