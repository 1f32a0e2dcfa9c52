import { Editor } from './editor';
import { type Cost, sideBySide, timed, xslt3, xsltDap } from './measure';
import { limit, race, ratio } from './report';
import { breakpointAt, records, workload } from './workloads';

export async function loop(): Promise<void> {
  const stylesheet = workload('loop.xsl');
  const ours = await dense('Dense loop over 100,000 records, no breakpoint hit', stylesheet);
  const tenfold = await xsltDap(stylesheet, records(1_000_000), '--output', 'loop.out');
  ratio('The same at ten times the input, against ours at one', tenfold.ms, ours.ms, 10);
  await dense('Dense loop with a rule and a function call for each record', workload('calls.xsl'));

  const launch = { stylesheet, xml: records(10_000) };
  const [without, withCondition] = await sideBySide(
    3,
    () => Editor.firstStop(launch, breakpointAt(stylesheet, '<end/>')),
    () =>
      Editor.firstStop(launch, { ...breakpointAt(stylesheet, '<row '), condition: "@id = 'r9999' and $gross gt 0" }),
  );
  limit('A false condition hit 10,000 times adds', withCondition.ms - without.ms, 2000);

  const traced = (count: number) => (): Promise<Cost> => xsltDap(stylesheet, records(count), '--log-level', 'traceall');
  const [few, many] = await sideBySide(3, traced(1000), traced(10_000));
  await race('`traceall` with 10,000 bindings, against 1,000', many, few, 10);
}

async function dense(measure: string, stylesheet: string): Promise<Cost> {
  await xslt3(`-xsl:${stylesheet}`, '-export:loop.sef.json', '-nogo');
  await xsltDap(stylesheet, records(10));
  const xml = records(100_000);
  const [baseline, ours] = await sideBySide(
    3,
    () => xslt3('-xsl:loop.sef.json', `-s:${xml}`, '-o:loop.out'),
    () => xsltDap(stylesheet, xml, '--output', 'loop.out'),
  );
  await race(measure, ours, baseline, 2);
  ratio('The same, memory', ours.megabytes, baseline.megabytes, 1.5, 'MB');
  return ours;
}

/** A step back that the trail does not reach over, and a recursion without end. */
export async function depth(): Promise<void> {
  const stylesheet = workload('long-call.xsl');
  const [, editor] = await Editor.timeToStop({ stylesheet }, breakpointAt(stylesheet, '<end/>'));
  const [back, forward] = await sideBySide(
    3,
    () => timed(() => editor.move('stepBack')),
    () => timed(() => editor.move('next')),
  );
  await editor.close();
  ratio('Step back over a call of 400,000 instructions, against the step over it', back.ms, forward.ms, 2);

  const endless = { stylesheet: workload('endless.xsl'), xml: records(10) };
  const inMode = (initialMode: string): object => ({ ...endless, initialMode });
  const TOO_DEEP = /Too many nested calls/;
  await Editor.firstStop(endless);
  const [unconditional, repeating, warning, error] = await sideBySide(
    3,
    () => Editor.timeToOutput(endless, TOO_DEEP),
    () => Editor.timeToOutput(inMode('repeating'), TOO_DEEP),
    () => Editor.timeToOutput(inMode('counting'), /These frames repeat/),
    () => Editor.timeToOutput(inMode('counting'), TOO_DEEP),
  );
  limit('Endless recursion with no base case, to the error', unconditional.ms, 3000);
  limit('The same with a rule that applies itself', repeating.ms, 3000);
  limit('The same with a count that misses its end, to the warning', warning.ms, 3000);
  limit('The same, to the error', error.ms, 3000);
}
