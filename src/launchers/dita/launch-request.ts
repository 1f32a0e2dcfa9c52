import fs from 'node:fs';
import path from 'node:path';
import { isFile } from '../../files';
import type { DitaOtConfig, LaunchConfig } from '../../launch/config';
import { configurationProblem, displayPath } from '../../problem';
import { antLiteral, type BuildRequest, filterProperty } from './build/request';
import { readJob } from './job';
import type { DitaServices } from './services';
import { type Toolkit, usualTranstype } from './toolkit';

/** Properties that name a file or folder. Ant resolves a relative path in them against a folder of the toolkit. */
const FILE_PROPERTY =
  /(^|\.)xsl(\.|$)|^args\.(hdr|hdf|ftr|cssroot|filter)$|^dita\.input\.valfile$|^customization\.dir$/;

/** The build that a launch asks for. Throws a `Problem` if its settings do not name one. */
export function requestFor(config: LaunchConfig, toolkit: Toolkit, host: DitaServices): BuildRequest {
  const { ditaOt = { properties: {}, reuse: true }, xml, cwd } = config;
  const keptTemp = ditaOt.temp;
  const builtFrom = keptTemp && readJob(keptTemp).input;
  const properties = withAbsolutePaths(ditaOt.properties, cwd, host);
  const filter = ditaOt.filter ?? (keptTemp && [path.join(keptTemp, 'ditaot.generated.ditaval')].find(isFile));
  if (filter) properties[filterProperty(toolkit)] = antLiteral(filter);
  warnOfUnused(ditaOt, host);
  if (ditaOt.project) {
    return { toolkit, cwd, input: ditaOt.project, project: { deliverable: ditaOt.deliverable }, properties, keptTemp };
  }

  const input = ditaOt.input ?? builtFrom ?? xml;
  if (!input) throw configurationProblem('ditaOt needs "input", the map to build, or "project".');
  if (!keptTemp && !isFile(input)) {
    throw configurationProblem(
      `"xml": ${displayPath(input, cwd)} does not exist. If it is a copy that a map makes, name the map in ditaOt.input.`,
    );
  }
  const transtype = ditaOt.transtype ?? properties.transtype ?? usualTranstype(toolkit);
  return { toolkit, cwd, input, transtype, properties, keptTemp };
}

function warnOfUnused({ project, deliverable, input, transtype }: DitaOtConfig, host: DitaServices): void {
  if (!project && deliverable) host.warn('ditaOt.deliverable is not used, as there is no ditaOt.project.');
  for (const [name, value] of Object.entries({ input, transtype })) {
    if (project && value) host.warn(`ditaOt.${name} is not used, as the project's deliverable sets it.`);
  }
}

/**
 * Resolves relative paths against `cwd`, as launch files rely on that. The toolkit's own build does not, and it passes
 * over some missing folders in silence, so each such path gets a warning.
 */
function withAbsolutePaths(
  properties: Record<string, string>,
  cwd: string,
  host: DitaServices,
): Record<string, string> {
  const resolved = { ...properties };
  for (const [name, value] of Object.entries(properties)) {
    const file = path.resolve(cwd, value);
    if (!value || path.isAbsolute(value) || !FILE_PROPERTY.test(name) || !fs.existsSync(file)) continue;
    resolved[name] = antLiteral(file);
    // `dita --filter` is the one option of these that starts from the current folder.
    if (name === 'args.filter') continue;
    host.warn(
      `${name} is the relative path ${value}, which only the debugger takes as ${file}. DITA-OT by itself would ` +
        'not find it there, as it starts from its own folder: give your build an absolute path.',
    );
  }
  return resolved;
}
