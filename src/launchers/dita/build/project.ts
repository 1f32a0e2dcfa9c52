import { stripVTControlCharacters } from 'node:util';
import { configurationProblem, displayPath, type Problem } from '../../../problem';
import { runByLine } from '../../process';
import type { DitaServices } from '../services';
import { isAtLeast } from '../toolkit';
import { listDeliverablesCommand } from './build-command';
import type { JavaTools } from './java-tools';
import type { BuildRequest } from './request';
import type { Transcript } from './transcript';

function projectProblem({ input, cwd }: BuildRequest, trouble: string): Problem {
  return configurationProblem(`The project ${displayPath(input, cwd)} ${trouble}`);
}

/** Throws a `Problem` if the build of a project cannot be debugged, or if it is not clear which deliverable is meant. */
export async function checkProject(
  request: BuildRequest,
  tools: JavaTools,
  hasRecorder: boolean,
  host: DitaServices,
): Promise<void> {
  const { toolkit } = request;
  if (!isAtLeast(toolkit, '3.5')) throw projectProblem(request, `needs DITA-OT 3.5 or later, not ${toolkit.version}.`);
  // Only the recorder can keep a deliverable from writing to its own output folder.
  if (!hasRecorder) throw projectProblem(request, 'needs a JDK, and this Java has no javac that works.');
  if (request.project?.deliverable !== undefined) return;
  const ids: string[] = [];
  const succeeded = await runByLine(listDeliverablesCommand(request, tools), host.signal, (line) => {
    const id = /^(\S+)(?: *$| {2})/.exec(stripVTControlCharacters(line))?.[1];
    if (id) ids.push(id);
  });
  // If the toolkit cannot read the project, the build will say why.
  if (!succeeded || ids.length < 2) return;
  throw projectProblem(request, `has several deliverables. Set ditaOt.deliverable to one of ${ids.join(', ')}.`);
}

/** Throws a `Problem` unless exactly one deliverable was built. The toolkit's list leaves out those without an id. */
export function checkOneDeliverable(request: BuildRequest, transcript: Transcript, succeeded: boolean): void {
  if (transcript.transtypes.length > 1) {
    throw projectProblem(request, 'has several deliverables. Give each an id, and set ditaOt.deliverable to one.');
  }
  if (transcript.transtypes.length > 0) return;
  throw projectProblem(
    request,
    succeeded
      ? 'has no deliverable.'
      : `cannot be built:\n${[...transcript.warnings(), transcript.lastWords()].join('\n')}`,
  );
}
