import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Breakpoint, Editor, type Launch } from './editor';
import { type Cost, median, scratch, sideBySide, timed, write, xslt3, xsltDap } from './measure';
import { figure, limit, race, ratio } from './report';
import { breakpointAt, expanded, expandedCopy, workload } from './workloads';

const DITA_OT = '/usr/share/dita-ot';
const DOCBOOK = '/usr/share/xml/docbook/stylesheet/docbook-xsl';

export const ditaTopic = (): string =>
  write('topic.xml', expanded(workload('topic.xml'), [`${DITA_OT}/catalog-dita.xml`]));
export const ditaCopy = (): string => expandedCopy(DITA_OT, ['xsl', 'resource']);
export const stepRule = (home: string): Breakpoint =>
  breakpointAt(`${home}/xsl/xslhtml/taskdisplay.xsl`, /<xsl:template match=.*' task\/step '.*mode="steps-fmt"/);

/** Measures a first and a cached launch. Returns the baseline: plain SaxonJS running the compiled stylesheet. */
async function launches(name: string, launch: Launch, plainStylesheet: string): Promise<() => Promise<Cost>> {
  const sef = `${name}.sef.json`;
  const compile = await xslt3(`-xsl:${plainStylesheet}`, `-export:${sef}`, '-nogo');
  ratio(
    `${name}, first launch to first stop, against the plain compile`,
    await Editor.firstStop(launch),
    compile.ms,
    1.3,
  );
  const plain = (): Promise<Cost> => xslt3(`-xsl:${sef}`, `-s:${launch.xml}`);
  const [baseline, cached] = await sideBySide(3, plain, () => Editor.firstStop(launch));
  await race('The same, cached, against a run of the compiled stylesheet', cached, baseline, 1.5);
  return plain;
}

export async function dita(): Promise<void> {
  const home = path.join(scratch, 'edited-dita-ot');
  for (const name of ['xsl', 'resource']) {
    fs.cpSync(path.join(DITA_OT, name), path.join(home, name), { recursive: true, dereference: true });
  }
  const launch = { stylesheet: path.join(home, 'xsl/dita2xhtml.xsl'), xml: ditaTopic() };
  const plain = await launches('DITA-OT', launch, path.join(ditaCopy(), 'xsl/dita2xhtml.xsl'));
  const whole =
    (...flags: string[]) =>
    (): Promise<Cost> =>
      xsltDap(launch.stylesheet, launch.xml, ...flags);
  await whole('--no-debug')();
  const [baseline, undebugged] = await sideBySide(3, plain, whole('--no-debug'));
  await race('DITA topic, whole run with `debug: false`, cached', undebugged, baseline, 1.1);

  const at = (level: string): (() => Promise<Cost>) => whole('--log-level', level);
  const [none, log, trace, traceall] = await sideBySide(11, at('none'), at('log'), at('trace'), at('traceall'));
  await race('DITA topic, `log` against `none`', log, none, 1.01);
  await race('DITA topic, `trace` against `none`', trace, none, 1.05);
  await race('DITA topic, `traceall` against `none`', traceall, none, 1.2);

  const [, editor] = await Editor.timeToStop(launch, stepRule(home));
  await ditaStop(editor, 'SaxonJS');
  await edits(launch, stepRule(home));
  figure(
    'DITA-OT, first launch to first stop with `compile: whole`',
    await Editor.firstStop({ ...launch, compile: 'whole' }),
  );
}

/** Measures launches after an edit. Each edit adds an instruction to the template that the breakpoint is on. */
async function edits(launch: Launch, rule: Breakpoint): Promise<void> {
  const edit = (): void => {
    const lines = fs.readFileSync(rule.file, 'latin1').split('\n');
    const end = lines.findIndex((line, index) => index >= rule.line && line.includes('</xsl:template>'));
    const edited = lines[end]?.replace('</xsl:template>', '<xsl:value-of select="@edited"/>$&') ?? '';
    fs.writeFileSync(rule.file, lines.with(end, edited).join('\n'), 'latin1');
  };
  const [, editor] = await Editor.timeToStop(launch, rule);
  const [restart, relaunch] = await sideBySide(
    3,
    () => Promise.resolve(edit()).then(() => timed(() => editor.move('restart'))),
    () => Promise.resolve(edit()).then(() => Editor.firstStop(launch, rule)),
  );
  await editor.close();
  limit('DITA-OT on SaxonJS, edit and `restart` to a breakpoint', restart.ms, 10_000);
  limit('The same in a new process', relaunch.ms, 10_000);
  const xml = write('reference.xml', expanded(workload('reference.xml'), [`${DITA_OT}/catalog-dita.xml`]));
  figure('DITA-OT, first stop in another kind of topic', await Editor.firstStop({ ...launch, xml }));
}

/** Measures what a user does at a stop in a topic: `:why`, `:explain`, steps, evaluations and the output view. */
export async function ditaStop(editor: Editor, engine: string): Promise<void> {
  const why = (): Promise<unknown> => editor.request('evaluate', { expression: ':why' });
  await why();
  limit(`DITA topic on ${engine}, \`:why\` after its first use`, await timed(why), 300);
  // Each turn has another expression, so that it is compiled anew.
  const explains: number[] = [];
  for (const token of ['topic/title', 'topic/body', 'topic/shortdesc', 'task/steps', 'task/taskbody']) {
    const expression = `:explain ancestor-or-self::*/*[contains(@class, ' ${token} ')]/@id`;
    explains.push(await timed(() => editor.request('evaluate', { expression })));
  }
  limit(`DITA topic on ${engine}, \`:explain\` of an empty path with a predicate`, median(explains), 100);
  const { step, evaluation } = await editor.interact();
  limit(`DITA topic on ${engine}, step with stack and locals`, step, 20);
  limit(`DITA topic on ${engine}, evaluation`, evaluation, 30);
  const backs: number[] = [];
  for (let round = 0; round < 5; round++) {
    // A user reads the screen before the next key, and a spare run gets ready meanwhile.
    await sleep(1000);
    backs.push(await timed(() => editor.move('stepBack')));
  }
  limit(`DITA topic on ${engine}, step back`, median(backs), 300);
  const output = (): Promise<unknown> => editor.request('xslt/output');
  figure(`DITA topic on ${engine}, first use of the output view`, await timed(output));
  const steps: number[] = [];
  for (let round = 0; round < 15; round++) steps.push(await timed(() => editor.move('stepIn').then(output)));
  limit(`DITA topic on ${engine}, step with the output view`, median(steps), 100);
  await editor.close();
}

export async function docbook(): Promise<void> {
  const copy = expandedCopy(DOCBOOK, ['html', 'common', 'lib', 'VERSION.xsl']);
  const launch = { stylesheet: `${DOCBOOK}/html/docbook.xsl`, xml: workload('article.xml') };
  await launches('DocBook', launch, path.join(copy, 'html/docbook.xsl'));
}
