import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Editor } from './editor';
import { installed, prepareHost } from './java';
import { type Cost, sideBySide, timed, xsltDap } from './measure';
import { limit, race, ratio } from './report';
import { ditaCopy, ditaTopic, stepRule } from './toolkits';
import { breakpointAt, records, workload } from './workloads';

const RECORDS_IN_2_MB = 36_000;

/** Measures the questions about the whole run. */
export async function questions(): Promise<void> {
  const classpath = installed('install-saxon').split(path.delimiter);
  await prepareHost(classpath);
  await inDitaTopic(classpath);
  await longTable('SaxonJS', {});
  await longTable('Java', { classpath });
  await firstOutput();
}

/** Each question gets a launch of its own, as they share what their first use makes. */
async function inDitaTopic(classpath: string[]): Promise<void> {
  const home = ditaCopy();
  const launch = { stylesheet: path.join(home, 'xsl/dita2xhtml.xsl'), xml: ditaTopic(), classpath };
  const rule = stepRule(home);
  const text = fs.readFileSync(launch.xml, 'utf8');
  const pairs = [
    [`:hits ${rule.file}:${rule.line} cmd`, `:hits ${rule.file}:${rule.line} name()`],
    [':follow //cmd', ':follow //shortdesc'],
    [':result //*:strong', ':result //*:h1'],
    [":set $CSS := 'a.css'", ":set $CSS := 'b.css'"],
    [':diff', ':diff'],
  ] as const;
  for (const [first, later] of pairs) {
    const [name] = first.split(' ');
    const [, editor] = await Editor.timeToStop(launch, rule);
    if (name === ':diff') {
      fs.writeFileSync(launch.xml, text.replace('vinegar', 'lemon'));
      await editor.move('restart');
    }
    const ask = async (expression: string): Promise<number> => {
      // A user takes some seconds to type, in which the spare compile of the stop ends.
      await sleep(3000);
      return timed(() =>
        name === ':set' ? editor.move('evaluate', { expression }) : editor.request('evaluate', { expression }),
      );
    };
    limit(`DITA topic on Java, the first \`${name}\``, await ask(first), 2000);
    limit('The same, a later one', await ask(later), 300);
    await editor.close();
  }
}

async function longTable(engine: string, attributes: { classpath?: string[] }): Promise<void> {
  const launch = { stylesheet: workload('loop.xsl'), xml: records(100_000), ...attributes };
  const flags = (attributes.classpath ?? []).flatMap((jar) => ['--classpath', jar]);
  const { file, line } = breakpointAt(launch.stylesheet, '<row');
  const table = async (): Promise<number> => {
    const [, editor] = await Editor.timeToStop(launch);
    const ms = await timed(() => editor.request('evaluate', { expression: `:hits ${file}:${line} $gross` }));
    await editor.close();
    return ms;
  };
  const [run, asked] = await sideBySide(3, () => xsltDap(launch.stylesheet, launch.xml, ...flags), table);
  await race(`\`:hits\` with 100,000 rows on ${engine}, against the run`, asked, run, 2);
}

async function firstOutput(): Promise<void> {
  const launch = [workload('loop.xsl'), records(RECORDS_IN_2_MB)];
  const { file, line } = breakpointAt(workload('loop.xsl'), '<end');
  const asking = (): Promise<Cost> => xsltDap(...launch, '--break', `${file}:${line}`, '--eval', ':output');
  const [run, asked] = await sideBySide(3, () => xsltDap(...launch), asking);
  await race('A run with one `:output` on SaxonJS, for a source of 2 MB', asked, run, 3);
  ratio('The same, memory', asked.megabytes, run.megabytes, 2, 'MB');
}
