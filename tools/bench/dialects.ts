import { type Cost, sideBySide, write, xsltDap } from './measure';
import { race } from './report';
import { workload } from './workloads';

/** Measures what a dialect adds to the dense loop. Each price is another, so that no answer can be remembered. */
export async function dialects(): Promise<void> {
  const rows = Array.from(
    { length: 100_000 },
    (_, n) => `<r id="r${n}" price="${n / 100}"><name>Record ${n}</name></r>\n`,
  );
  const xml = write('prices.xml', `<records>\n${rows.join('')}</records>`);
  for (const engine of ['saxonjs', 'saxon-java']) {
    const withDialect = (dialect: string) => (): Promise<Cost> =>
      xsltDap(workload('loop1.xsl'), xml, '--engine', engine, '--dialect', dialect, '--output', 'loop.out');
    const runs = [withDialect('saxon'), withDialect('xsltproc'), withDialect('dotnet')] as const;
    for (const run of runs) await run();
    const [plain, xsltproc, dotnet] = await sideBySide(3, ...runs);
    await race(`Dense loop in XSLT 1.0 on ${engine}, dialect xsltproc`, xsltproc, plain, 1.5);
    await race('The same, dialect dotnet', dotnet, plain, 1.5);
  }
}
