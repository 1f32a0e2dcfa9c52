import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { packagePath } from '../../src/package-path';
import { Editor } from './editor';
import { type Cost, median, run, sideBySide, timed, xsltDap } from './measure';
import { ratio } from './report';
import { ditaCopy, ditaStop, ditaTopic, stepRule } from './toolkits';
import { records, workload } from './workloads';

export async function java(): Promise<void> {
  const jars = execFileSync(packagePath('.ci', 'install-saxon'), { encoding: 'utf8' }).trim();
  const plain = (stylesheet: string, xml: string) => (): Promise<Cost> =>
    run('java', ['-cp', jars, 'net.sf.saxon.Transform', `-xsl:${stylesheet}`, `-s:${xml}`, '-o:java.out']);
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
