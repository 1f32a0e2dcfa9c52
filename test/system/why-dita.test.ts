// The launch is that of dita-debug.test.ts, so that the toolkit's stylesheet is compiled only once.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { debug, type Frame, Project } from '../support/dap-client';

const ditaOt = { home: '/usr/share/dita-ot', input: 'guide.ditamap', transtype: 'xhtml', filter: 'home.ditaval' };

function isAtApplyTemplates(frame: Frame | undefined) {
  if (!frame?.source?.path) return false;
  const line = fs.readFileSync(frame.source.path, 'utf8').split('\n')[frame.line - 1];
  return line.startsWith('<xsl:apply-templates', frame.column - 1);
}

test('source breakpoints, :why, :origin and :output work on a DITA topic', async () => {
  const guide = Project.create();
  const shared = new Project(packagePath('test', 'fixtures', 'inputs', 'dita-guide'));
  for (const name of fs.readdirSync(shared.folder)) guide.write({ [name]: shared.read(name) });
  const dap = await debug(guide, { launch: { xml: 'descale.dita', ditaOt, stopOnEntry: true } });
  await dap.stopped();

  const noteLine = guide.lineOf('warnings.dita', '<note');
  const [onNote] = await dap.setBreakpoints('warnings.dita', [noteLine]);
  expect(onNote).toMatchObject({ verified: true, line: noteLine });
  await dap.breakOnFunctions('mode=#default', 'mode=root_element', 'mode=chapterBody', 'mode=prereq-fmt');

  const takersOfNote: string[] = [];
  const pages: string[] = [];
  let checked = 0;
  await dap.resume();
  for (let stop = await dap.stopOrExit(); stop; stop = await dap.stopOrExit()) {
    const [{ name, source, line }, caller] = await dap.stack({ levels: 2 });
    if (stop.hitBreakpointIds?.includes(onNote.id as number) && takersOfNote.push(name) === 1) {
      const origin = await dap.evaluate(':origin Unplug the kettle');
      expect(origin).toMatch(new RegExp(`‹topic/note›.*for /task/.* at warnings.dita:${noteLine}`, 's'));
    }
    pages.push((await dap.request('xslt/output', {})).results[0].text);
    if (isAtApplyTemplates(caller)) {
      const [, winner] = (await dap.evaluate(':why')).split('\n');
      expect(winner).toContain(`${path.basename(source?.path as string)}:${line} `);
      checked++;
    }
    await dap.resume();
  }
  expect(takersOfNote[0]).toContain('‹topic/note›');
  expect(checked).toBeGreaterThan(5);
  const { result } = await dap.finish();
  expect(pages.filter((page, index) => !(pages[index + 1] ?? result).startsWith(page))).toEqual([]);
  expect(new Set(pages).size).toBeGreaterThan(5);
});
