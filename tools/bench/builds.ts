import fs from 'node:fs';
import path from 'node:path';
import { packagePath } from '../../src/package-path';
import { installed } from './java';
import { type Cost, run, scratch, sideBySide, write, xsltDap } from './measure';
import { race } from './report';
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
  await otherProcessors();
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

async function otherProcessors(): Promise<void> {
  const [stylesheet, xml] = [workload('loop1.xsl'), records(1000)];
  const pages = Array.from({ length: 500 }, (_, n) => `page${n}`).join(' ');
  const makefile = write(
    'Makefile',
    `.PHONY: ${pages}\nall: ${pages}\n${pages}:\n\t@xsltproc -o $@.out ${stylesheet} ${xml}\n`,
  );
  await compare('500 calls of `xsltproc` under `make -j2`', ['make', '-j2', '-f', makefile]);
  const script =
    'import sys; from lxml import etree as e; t = e.XSLT(e.parse(sys.argv[1])); [t(e.parse(sys.argv[2])) for _ in range(500)]';
  await compare('500 calls of lxml', [installed('install-python'), '-c', script, stylesheet, xml]);
  const task = `<xslt in="${xml}" out="ant.out" style="${stylesheet}" force="true"/>`;
  await compare("Ant with 50 runs of the JDK's XSLTC", [
    'ant',
    '-f',
    write('build.xml', `<project>${task.repeat(50)}</project>`),
  ]);
  await compare('`xslt3`', [process.execPath, require.resolve('xslt3'), `-xsl:${stylesheet}`, `-s:${xml}`]);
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
  await race(name, ours, plain, 1.15, 300);
}
