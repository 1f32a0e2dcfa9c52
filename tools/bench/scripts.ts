import { type Cost, sideBySide, xsltDap } from './measure';
import { limit } from './report';
import { records, workload } from './workloads';

const CALLS = 20_000;

/** Measures inline C#. The same map runs with and without its script calls, so the difference is their cost. */
export async function scripts(): Promise<void> {
  const map = (xml: string, call: string) => (): Promise<Cost> =>
    xsltDap(workload('script.xsl'), xml, '--param', `call=${call}`);
  const [one, many] = [records(1), records(CALLS)];
  const withoutScript = (): Promise<Cost> => xsltDap(workload('count.xsl'), one);
  await map(one, 'yes')();
  await withoutScript();
  const [plain, single, quiet, calling] = await sideBySide(
    3,
    withoutScript,
    map(one, 'yes'),
    map(many, ''),
    map(many, 'yes'),
  );
  limit('A cached launch with a C# script adds', single.ms - plain.ms, 500);
  limit('A call of a C# script', (calling.ms - quiet.ms) / CALLS, 0.2);
}
