import type { Transformation } from '../transformation/transformation';
import type { LauncherServices } from './launcher';
import { prepare } from './prepare/prepare';
import type { TransformationRequest } from './prepare/request';
import { sourceLanguageOf } from './source-language';

/** Like `prepare`, but the launch's stylesheet may also be a Schematron schema or an XSpec file. */
export async function prepareLaunched(request: TransformationRequest, host: LauncherServices): Promise<Transformation> {
  const language = request.copy
    ? undefined
    : sourceLanguageOf(request.config.stylesheet as string, request.inputs.aside(), request.config.catalogs);
  if (language) return (await import('./generate/prepare-generated.js')).prepareGenerated(language, request, host);
  for (const name of ['phase', 'schematronCompiler', 'scenario'] as const)
    if (request.config[name] && !request.inputs.isSealed) host.warn(`"${name}" has no effect on a stylesheet`);
  return prepare(request, host);
}
