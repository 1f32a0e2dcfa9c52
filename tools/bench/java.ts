import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { unzipSync } from 'fflate';
import { packagePath } from '../../src/package-path';
import { packExtension } from '../packaging/extension';
import { Editor, type Installation } from './editor';
import { type Cost, environment, median, run, scratch, sideBySide, write, xsltDap } from './measure';
import { figure, race, ratio } from './report';
import { ditaCopy, ditaStop, ditaTopic, stepRule } from './toolkits';
import { breakpointAt, records, workload } from './workloads';

export async function java(): Promise<void> {
  const jars = installed('install-saxon');
  const plain = (stylesheet: string, xml: string) => (): Promise<Cost> => plainSaxon(jars, stylesheet, xml);
  const engine = { engine: 'saxon-java', classpath: jars.split(path.delimiter) };

  const flags = engine.classpath.flatMap((jar) => ['--classpath', jar]);
  const dense = async (measure: string, name: string, count: number, target: number): Promise<void> => {
    const [stylesheet, xml] = [workload(name), records(count)];
    const debugged = (): Promise<Cost> => xsltDap(stylesheet, xml, ...flags, '--output', 'java.out');
    const [baseline, ours] = await sideBySide(3, plain(stylesheet, xml), debugged);
    await race(measure, ours, baseline, target);
  };
  await prepareHost(engine.classpath);
  await dense('Dense loop over 100,000 records on Java, no breakpoint hit', 'loop.xsl', 100_000, 2);
  await dense('The same with a rule and a function call for each record', 'calls.xsl', 100_000, 1.5);
  await dense('The same over a million records', 'calls.xsl', 1_000_000, 1.2);

  const home = ditaCopy();
  const launch = { stylesheet: path.join(home, 'xsl/dita2xhtml.xsl'), xml: ditaTopic(), ...engine };
  const extension = await installedExtension();
  const [baseline, first, veryFirst] = await sideBySide(
    3,
    plain(launch.stylesheet, launch.xml),
    () => Editor.firstStop(launch),
    () => Editor.firstStop({ ...launch, classpath: undefined }, undefined, withEmptyCache(extension)),
  );
  await race('DITA-OT on Java, launch to first stop, against a whole run', first, baseline, 2);
  await race('The same for the very first launch from the `.vsix`', veryFirst, baseline, 1.5);

  const [, editor] = await Editor.timeToStop({ ...launch, reload: true }, stepRule(home));
  const restarts: number[] = [];
  for (let round = 0; round < 5; round++) {
    // An edit takes a user some seconds, in which the spare compile of the stop ends.
    await sleep(3000);
    const text = fs
      .readFileSync(launch.stylesheet, 'utf8')
      .replace('</xsl:stylesheet>', `<xsl:template name="edit${round}"/>$&`);
    restarts.push(await editor.timeReload(() => fs.writeFileSync(launch.stylesheet, text)));
  }
  ratio('The same from a save to the stop, with `reload`', median(restarts), baseline.ms, 0.4);
  await ditaStop(editor, 'Java');

  const at = (level: string) => (): Promise<Cost> =>
    xsltDap(launch.stylesheet, launch.xml, ...flags, '--log-level', level);
  const [none, traceall] = await sideBySide(3, at('none'), at('traceall'));
  await race('DITA topic on Java, `traceall` against `none`', traceall, none, 1.2);
}

/** Has the host and its class archive built, which the first two launches on a Saxon do. */
export async function prepareHost(classpath: string[]): Promise<void> {
  const launch = { stylesheet: workload('loop.xsl'), xml: records(10), classpath };
  await Editor.firstStop(launch);
  await Editor.firstStop(launch);
}

/** Unpacks a new .vsix, and gives its executable. */
async function installedExtension(): Promise<string> {
  const vsix = path.join(scratch, 'bench.vsix');
  await packExtension(vsix);
  for (const [name, bytes] of Object.entries(unzipSync(fs.readFileSync(vsix)))) write(name, bytes);
  return path.join(scratch, 'extension', 'bin', 'xslt-dap.js');
}

function withEmptyCache(executable: string): Installation {
  return { executable, environment: { ...environment, XSLT_DAP_CACHE: fs.mkdtempSync(path.join(scratch, 'cache-')) } };
}

/** DocBook xslTNG, which runs its pre-passes through `fn:transform`. */
export async function xsltng(): Promise<void> {
  const folder = installed('install-xsltng');
  const jars = installed('install-saxon');
  const launch = {
    stylesheet: path.join(folder, 'docbook.xsl'),
    xml: workload('article5.xml'),
    engine: 'saxon-java',
    classpath: jars.split(path.delimiter),
  };
  const plain = (): Promise<Cost> => plainSaxon(jars, launch.stylesheet, launch.xml);
  const inPrePass = breakpointAt(path.join(folder, 'transforms/50-normalize.xsl'), '<xsl:template match="*">');
  await prepareHost(launch.classpath);
  const whole = async (): Promise<Cost> =>
    xsltDap(launch.stylesheet, launch.xml, ...launch.classpath.flatMap((jar) => ['--classpath', jar]));
  const [baseline, first, ours] = await sideBySide(3, plain, () => Editor.firstStop(launch, inPrePass), whole);
  await race('xslTNG on Java, launch to a stop in a pre-pass, against a whole run', first, baseline, 2);
  figure('The same, whole run', ours.ms);
}

export function installed(script: string): string {
  return execFileSync(packagePath('.ci', script), { encoding: 'utf8' }).trim();
}

function plainSaxon(jars: string, stylesheet: string, xml: string): Promise<Cost> {
  return run('java', ['-cp', jars, 'net.sf.saxon.Transform', `-xsl:${stylesheet}`, `-s:${xml}`, '-o:java.out']);
}
