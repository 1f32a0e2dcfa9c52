import fs from 'node:fs';
import path from 'node:path';
import { packagePath } from '../../src/package-path';
import { Editor } from './editor';
import { installed, prepareHost } from './java';
import { environment, run, sideBySide, timed, write } from './measure';
import { race } from './report';

/** A schema and an XSpec file, against Saxon's command line compiling them and then running the result. */
export async function schemas(): Promise<void> {
  const jars = installed('install-saxon');
  const classpath = jars.split(path.delimiter);
  const saxon = (...args: string[]): Promise<unknown> => run('java', ['-cp', jars, 'net.sf.saxon.Transform', ...args]);
  await prepareHost(classpath);
  const transpiler = path.join(installed('install-schematron').split('\n')[0] as string, 'transpile.xsl');
  const xspec = installed('install-xspec');
  Object.assign(environment, { XSPEC_HOME: xspec });
  const [schema, xml] = ['invoice.sch', 'invoice.xml'].map((name) =>
    write(name, fs.readFileSync(packagePath('samples', 'schematron', name))),
  );
  const suite = packagePath('samples', 'xspec', 'label.xspec');
  const cases = [
    [
      'A schema',
      { stylesheet: schema, xml, schematronCompiler: transpiler },
      [`-xsl:${transpiler}`, `-s:${schema}`],
      `-s:${xml}`,
    ],
    [
      'An XSpec file',
      { stylesheet: suite },
      [`-xsl:${xspec}/src/compiler/compile-xslt-tests.xsl`, `-s:${suite}`],
      '-it:{http://www.jenitennison.com/xslt/xspec}main',
    ],
  ] as const;
  for (const [name, launch, compile, start] of cases) {
    const stop = (): Promise<number> => Editor.firstStop({ ...launch, classpath });
    const [plain, first, cached] = await sideBySide(
      3,
      () =>
        timed(() =>
          saxon(...compile, '-o:compiled.xsl').then(() => saxon('-xsl:compiled.xsl', start, '-o:report.xml')),
        ),
      () => {
        fs.rmSync(path.join(environment.XSLT_DAP_CACHE, 'programs'), { recursive: true, force: true });
        return stop();
      },
      stop,
    );
    await race(`${name}, launch to first stop`, first, plain, 1.5);
    await race('The same, when it has not changed', cached, plain, 0.5);
  }
}
