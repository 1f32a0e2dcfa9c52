import fs from 'node:fs';
import type { Finished } from './executable';
import { runCli } from './executable';
import { type Files, Project } from './project';

/**
 * Records `xslt-dap run main.xsl in.xml` on these files, deletes them, and replays the recording from another folder.
 * `between` is called before the replay, with the folder in which the files were.
 */
export async function recordAndReplay(
  files: Files,
  flags: string[] = [],
  between: (gone: Project) => void = () => undefined,
): Promise<{ recorded: Finished; replayed: Finished }> {
  const [project, elsewhere] = [Project.create({ 'in.xml': '<r/>', ...files }), Project.create()];
  const recording = elsewhere.path('r.xsltrec');
  const recorded = await runCli(['run', 'main.xsl', 'in.xml', '--record', recording, ...flags], {
    cwd: project.folder,
  });
  project.remove();
  fs.mkdirSync(project.folder);
  between(project);
  const replayed = await runCli(['run', '--replay', recording, ...flags], { cwd: elsewhere.folder });
  return { recorded, replayed };
}
