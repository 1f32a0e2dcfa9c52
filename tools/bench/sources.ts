import { Editor } from './editor';
import { type Cost, sideBySide, timed, write, xslt3, xsltDap } from './measure';
import { limit, race, ratio } from './report';
import { records, workload } from './workloads';

const RECORDS_IN_5_MB = 90_000;
const DOCTYPE = '<!DOCTYPE records [<!ATTLIST r currency CDATA "EUR"><!ENTITY unused "x">]>';

/** Measures the loading of sources, by timing whole processes that do nothing else. */
export async function sources(): Promise<void> {
  const stylesheet = workload('count.xsl');
  await xslt3(`-xsl:${stylesheet}`, '-export:count.sef.json', '-nogo');
  const ours = (xml: string) => (): Promise<Cost> => xsltDap(stylesheet, xml, '--no-debug');
  await ours(records(10))();
  const times: number[] = [];
  for (const megabytes of [5, 50]) {
    const count = (RECORDS_IN_5_MB * megabytes) / 5;
    const xml = records(count);
    const plain = (): Promise<Cost> => xslt3('-xsl:count.sef.json', `-s:${xml}`);
    const [baseline, bare, withDtd] = await sideBySide(
      megabytes > 5 ? 1 : 3,
      plain,
      ours(xml),
      ours(records(count, DOCTYPE)),
    );
    await race(`Source of ${megabytes} MB`, bare, baseline, 1.5);
    ratio('The same, memory', bare.megabytes, baseline.megabytes, 1.5, 'MB');
    await race('The same with a DTD', withDtd, baseline, 3);
    ratio('The same with a DTD, memory', withDtd.megabytes, baseline.megabytes, 3, 'MB');
    times.push(bare.ms);
  }
  ratio('Source of 50 MB against ours of 5 MB', times[1] as number, times[0] as number, 10);

  const included = (xml: string) => (): Promise<Cost> => xsltDap(stylesheet, xml, '--no-debug', '--xinclude');
  const [none, thousand, tenfold] = await sideBySide(
    3,
    included(book(0)),
    included(book(1000)),
    included(book(10_000)),
  );
  ratio('What 10,000 includes add, against 1,000', tenfold.ms - none.ms, thousand.ms - none.ms, 10);

  const [, editor] = await Editor.timeToStop({ stylesheet, xml: records(100_000) });
  const item = (await editor.scope('Context')).find(({ name }) => name === 'item');
  const page = { variablesReference: item?.variablesReference, filter: 'indexed', start: 0, count: 100 };
  limit('First page of a node with 100,000 child elements', await timed(() => editor.request('variables', page)), 200);
  await editor.close();
}

/** A source that includes this many files. */
function book(count: number): string {
  const includes = Array.from({ length: count }, (_, n) => {
    write(`chapters/${n}.xml`, `<r id="r${n}">${'<name>Some words</name>'.repeat(10)}</r>`);
    return `<xi:include href="chapters/${n}.xml"/>\n`;
  });
  return write(
    `book-${count}.xml`,
    `<records xmlns:xi="http://www.w3.org/2001/XInclude">${includes.join('')}</records>`,
  );
}
