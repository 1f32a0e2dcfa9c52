import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { packagePath } from '../../src/package-path';
import { Editor } from './editor';
import { type Cost, median, run, sideBySide, timed, xsltDap } from './measure';
import { figure, ratio } from './report';
import { ditaCopy, ditaStop, ditaTopic, stepRule } from './toolkits';
import { breakpointAt, records, workload } from './workloads';

export async function java(): Promise<void> {
  const jars = installed('install-saxon');
  const plain = (stylesheet: string, xml: string) => (): Promise<Cost> => plainSaxon(jars, stylesheet, xml);
  const engine = { engine: 'saxon-java', classpath: jars.split(path.delimiter) };

  // This also builds the host, which happens once per Saxon.
  const loop = { stylesheet: workload('loop.xsl'), xml: records(100_000), output: 'java.out', ...engine };
  const configuration = path.join(path.dirname(loop.xml), 'launch.json');
  fs.writeFileSync(
    configuration,
    JSON.stringify({ configurations: [{ type: 'xslt', request: 'launch', name: 'loop', ...loop }] }),
  );
  const debugged = (): Promise<Cost> => xsltDap('--config', configuration, '--name', 'loop');
  await debugged();
  const [plainLoop, ourLoop] = await sideBySide(3, plain(loop.stylesheet, loop.xml), debugged);
  ratio('Dense loop on Java, no breakpoint hit', ourLoop.ms, plainLoop.ms, 2);

  const home = ditaCopy();
  const launch = { stylesheet: path.join(home, 'xsl/dita2xhtml.xsl'), xml: ditaTopic(), ...engine };
  const [baseline, first] = await sideBySide(3, plain(launch.stylesheet, launch.xml), () => Editor.firstStop(launch));
  ratio('DITA-OT on Java, launch to first stop, against a whole run', first.ms, baseline.ms, 2);

  const [, editor] = await Editor.timeToStop(launch, stepRule(home));
  const restarts: number[] = [];
  for (let round = 0; round < 3; round++) {
    const text = fs.readFileSync(launch.stylesheet, 'utf8');
    fs.writeFileSync(launch.stylesheet, text.replace('</xsl:stylesheet>', `<xsl:template name="edit${round}"/>$&`));
    restarts.push(await timed(() => editor.move('restart')));
  }
  ratio('The same after an edit and `restart`', median(restarts), baseline.ms, 1);
  await ditaStop(editor, 'Java');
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
  // This builds the host, which happens once per Saxon.
  await Editor.firstStop(launch);
  const whole = async (): Promise<Cost> =>
    xsltDap(launch.stylesheet, launch.xml, ...launch.classpath.flatMap((jar) => ['--classpath', jar]));
  const [baseline, first, ours] = await sideBySide(3, plain, () => Editor.firstStop(launch, inPrePass), whole);
  ratio('xslTNG on Java, launch to a stop in a pre-pass, against a whole run', first.ms, baseline.ms, 2);
  figure('The same, whole run', ours.ms);
}

export function installed(script: string): string {
  return execFileSync(packagePath('.ci', script), { encoding: 'utf8' }).trim();
}

function plainSaxon(jars: string, stylesheet: string, xml: string): Promise<Cost> {
  return run('java', ['-cp', jars, 'net.sf.saxon.Transform', `-xsl:${stylesheet}`, `-s:${xml}`, '-o:java.out']);
}
