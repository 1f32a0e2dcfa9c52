import { Editor } from './editor';
import { type Cost, sideBySide, xslt3, xsltDap } from './measure';
import { limit, ratio } from './report';
import { breakpointAt, records, workload } from './workloads';

export async function loop(): Promise<void> {
  const stylesheet = workload('loop.xsl');
  await xslt3(`-xsl:${stylesheet}`, '-export:loop.sef.json', '-nogo');
  await xsltDap(stylesheet, records(10));
  const [xml, tenfold] = [records(100_000), records(1_000_000)];
  const debugged = (source: string): Promise<Cost> => xsltDap(stylesheet, source, '--output', 'loop.out');
  const plain = (): Promise<Cost> => xslt3('-xsl:loop.sef.json', `-s:${xml}`, '-o:loop.out');
  const [baseline, ours] = await sideBySide(3, plain, () => debugged(xml));
  ratio('Dense loop over 100,000 records, no breakpoint hit', ours.ms, baseline.ms, 2);
  ratio('The same, memory', ours.megabytes, baseline.megabytes, 1.5, 'MB');
  ratio('The same at ten times the input, against ours at one', (await debugged(tenfold)).ms, ours.ms, 10);

  const launch = { stylesheet, xml: records(10_000) };
  const [without, withCondition] = await sideBySide(
    3,
    () => Editor.firstStop(launch, breakpointAt(stylesheet, '<end/>')),
    () =>
      Editor.firstStop(launch, { ...breakpointAt(stylesheet, '<row '), condition: "@id = 'r9999' and $gross gt 0" }),
  );
  limit('A false condition hit 10,000 times adds', withCondition.ms - without.ms, 2000);
}
