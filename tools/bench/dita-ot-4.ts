import fs from 'node:fs';
import path from 'node:path';
import { packagePath } from '../../src/package-path';
import { Editor } from './editor';
import { type Cost, median, run, scratch, sideBySide, timed } from './measure';
import { figure } from './report';

/** A topic of `samples/dita-guide` in html5, on the DITA-OT 4 in `DITA_HOME`. */
export async function ditaOt4(): Promise<void> {
  const { DITA_HOME } = process.env;
  if (!DITA_HOME) return console.error('DITA-OT 4 is left out, as DITA_HOME is not set.');
  const cwd = path.join(scratch, 'guide');
  fs.cpSync(packagePath('samples', 'dita-guide'), cwd, { recursive: true });
  const input = path.join(cwd, 'guide.ditamap');
  const launch = (reuse: boolean): object => ({
    cwd,
    xml: 'topics/descale.dita',
    engine: 'fastest',
    ditaOt: { input, reuse },
  });
  const build = (): Promise<Cost> =>
    run(path.join(DITA_HOME, 'bin', 'dita'), ['-i', input, '-f', 'html5', '-o', 'guide-out']);

  await Editor.firstStop(launch(true));
  const [plain, preprocessed, reused] = await sideBySide(
    3,
    build,
    () => Editor.firstStop(launch(false)),
    () => Editor.firstStop(launch(true)),
  );
  figure('DITA-OT 4, launch to a stop in a topic, against the whole build', preprocessed.ms, plain.ms);
  figure('The same with the preprocessing reused', reused.ms, plain.ms);

  const [, editor] = await Editor.timeToStop(launch(true));
  const restarts: number[] = [];
  for (let round = 0; round < 3; round++) restarts.push(await timed(() => editor.move('restart')));
  await editor.close();
  figure('The same after `restart`', median(restarts), plain.ms);
}
