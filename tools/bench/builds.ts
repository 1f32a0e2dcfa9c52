import fs from 'node:fs';
import path from 'node:path';
import { packagePath } from '../../src/package-path';
import { installed } from './java';
import { type Cost, run, scratch, sideBySide, xsltDap } from './measure';
import { ratio } from './report';
import { records, workload } from './workloads';

/** Builds in which nothing stops. Each has a breakpoint in a stylesheet that it never runs. */
export async function builds(): Promise<void> {
  const saxon = ['java', '-cp', installed('install-saxon'), 'net.sf.saxon.Transform', '-o:java.out'];
  const xsltng = path.join(installed('install-xsltng'), 'docbook.xsl');
  await compare("Saxon's command line on xslTNG", [...saxon, `-xsl:${xsltng}`, `-s:${workload('article5.xml')}`]);
  await compare("Saxon's command line on the dense loop", [
    ...saxon,
    `-xsl:${workload('loop.xsl')}`,
    `-s:${records(100_000)}`,
  ]);
  await compare('Maven on `samples/maven`', [
    'mvn',
    '--batch-mode',
    '--file',
    path.join(copyOf('maven'), 'pom.xml'),
    'verify',
  ]);
  const { DITA_HOME } = process.env;
  if (!DITA_HOME) return;
  const map = path.join(copyOf('dita-guide'), 'guide.ditamap');
  await compare('`dita` on `samples/dita-guide`', [
    path.join(DITA_HOME, 'bin', 'dita'),
    '-i',
    map,
    '-f',
    'html5',
    '-o',
    'guide-out',
  ]);
}

function copyOf(sample: string): string {
  const folder = path.join(scratch, sample);
  fs.cpSync(packagePath('samples', sample), folder, { recursive: true });
  return folder;
}

async function compare(name: string, command: string[]): Promise<void> {
  const [file = '', ...args] = command;
  const debugged = (): Promise<Cost> => xsltDap('--break', `${workload('count.xsl')}:3`, '--', ...command);
  // This builds the agent, which happens once per Saxon.
  await debugged();
  const [plain, ours] = await sideBySide(5, () => run(file, args), debugged);
  ratio(name, ours.ms, plain.ms, 1.15);
}
