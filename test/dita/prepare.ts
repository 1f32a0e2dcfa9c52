import { evaluateXPathToString } from 'fontoxpath';
import { readLaunch } from '../../src/launch/read-launch';
import { prepareLaunch } from '../../src/launchers/dita/prepare-launch';
import type { DitaServices } from '../../src/launchers/dita/services';
import type { Place } from '../../src/problem';
import type { Project } from '../support/project';

/** A host that keeps what it is told. */
export class RecordingHost implements DitaServices {
  readonly controller = new AbortController();
  readonly signal = this.controller.signal;
  readonly stages: string[] = [];
  readonly logs: string[] = [];
  readonly warnings: { message: string; place?: Place }[] = [];

  progress(message: string): void {
    this.stages.push(message);
  }

  log(message: string): void {
    this.logs.push(message);
  }

  warn(message: string, place?: Place): void {
    this.warnings.push({ message, place });
  }
}

/** Prepares a launch from attributes as a user writes them, in the project's folder. */
export async function prepare(project: Project, attributes: object, host = new RecordingHost()) {
  const launch = await prepareLaunch(readLaunch(attributes, project.folder).config, host);
  const preprocessed = host.logs.some((line) => line.startsWith('Preprocessing'));
  const params = Object.fromEntries(
    Object.entries(launch.config.params).map(([name, value]) => [
      name,
      typeof value === 'object' ? evaluateXPathToString(value.xpath) : value,
    ]),
  );
  return { ...launch, ...launch.config, params, host, preprocessed };
}
