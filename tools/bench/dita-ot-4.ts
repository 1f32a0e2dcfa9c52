import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packagePath } from '../../src/package-path';
import { Editor } from './editor';
import { type Cost, median, run, scratch, sideBySide, timed, write } from './measure';
import { figure, ratio } from './report';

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
  await editLoop(path.join(DITA_HOME, 'bin', 'dita'));
}

async function editLoop(dita: string): Promise<void> {
  const topic = (n: number, words: string, title = 'Topic'): string =>
    write(
      `large/t${n}.dita`,
      `<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd"><topic id="t${n}"><title>${title} ${n}</title>
<body><p>${words} <keyword keyref="product"/>, see <xref href="t${(n + 1) % 300}.dita"/>.</p></body></topic>`,
    );
  const references = Array.from({ length: 300 }, (_, n) => `<topicref href="${path.basename(topic(n, 'About'))}"/>`);
  const key = '<keydef keys="product"><topicmeta><keywords><keyword>Kettle</keyword></keywords></topicmeta></keydef>';
  const input = write(
    'large/all.ditamap',
    `<!DOCTYPE map PUBLIC "-//OASIS//DTD DITA Map//EN" "map.dtd"><map>${key}${references.join('')}</map>`,
  );
  const [plain] = await sideBySide(3, () => run(dita, ['-i', input, '-f', 'html5', '-o', 'large-out']));
  const [, editor] = await Editor.timeToStop({ xml: topic(7, 'About'), ditaOt: { input }, reload: true });
  const saves = async (save: (round: number) => void): Promise<number> => {
    const times: number[] = [];
    for (let round = 0; round < 5; round++) {
      await sleep(3000);
      times.push(await editor.timeReload(() => save(round)));
    }
    return median(times);
  };
  const words = await saves((round) => topic(7, `Edit ${round}`));
  ratio('From the save of new words in a topic, in a map of 300, to the stop', words, plain.ms, 0.25);
  ratio('The same for a new title', await saves((round) => topic(7, 'About', `Title ${round}`)), plain.ms, 0.25);
  await editor.close();
}
