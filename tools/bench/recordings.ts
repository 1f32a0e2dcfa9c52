import { execFileSync } from 'node:child_process';
import { packagePath } from '../../src/package-path';
import { type Cost, sideBySide, xsltDap } from './measure';
import { race, ratio } from './report';
import { records, workload } from './workloads';

const RECORDS_IN_50_MB = 900_000;

/** Measures what `record` adds to the same launch without it. */
export async function recordings(): Promise<void> {
  const java = ['--classpath', execFileSync(packagePath('.ci', 'install-saxon'), { encoding: 'utf8' }).trim()];
  const sample = ['--config', packagePath('samples', 'manual', '.vscode', 'launch.json')];
  const large = [workload('count.xsl'), records(RECORDS_IN_50_MB)];
  const launches: [name: string, rounds: number, args: string[]][] = [
    ['a small launch on SaxonJS', 9, sample],
    ['a small launch on Java', 5, [...sample, ...java]],
    ['a source of 50 MB on SaxonJS', 3, large],
    ['a source of 50 MB on Java', 3, [...large, ...java]],
  ];
  for (const [name, rounds, args] of launches) {
    const plain = (): Promise<Cost> => xsltDap(...args);
    await plain();
    const [without, recorded] = await sideBySide(rounds, plain, () => xsltDap(...args, '--record', 'run.xsltrec'));
    await race(`Recording ${name}`, recorded, without, 1.2);
    ratio("The same, the adapter's memory", recorded.megabytes, without.megabytes, 1.3, 'MB');
  }
}
