import { expect, test, vi } from 'vitest';
import { toPath } from '../../src/launchers/dita/toolkit-files';
import { Project } from '../support/project';
import { prepare } from './prepare';

/** The tests of a toolkit that has the plug-in of fixtures/dita-ant-inputs installed. */
export function testAntInputs(home: () => string): void {
  const launch = (transtype: string): object => ({
    xml: 'topics/descale.dita',
    ditaOt: { home: home(), input: 'guide.ditamap', transtype },
  });

  test('files that Ant makes for the page and then deletes are there for the run, and for the next', async () => {
    const guide = Project.copyOf('samples', 'dita-guide');
    for (const preprocesses of [true, false]) {
      const { params, preprocessed } = await prepare(guide, launch('stamp'));
      const texts = [params.HDF, params.FTR].map((file) => guide.read(toPath(file as string) as string));
      expect([preprocessed, ...texts]).toEqual([preprocesses, '<meta name="stamp" content="yes"/>', '<p>Stamped</p>']);
    }
  });

  test('a change to anything that Ant read ends the reuse, and is named', async () => {
    const guide = Project.copyOf('samples', 'dita-guide');
    guide.write({ 'edition.txt': 'v2', 'a.part': '' });
    vi.stubEnv('EDITION_REGION', 'eu');
    const run = async (): Promise<unknown[]> => {
      const { params, host } = await prepare(guide, launch('edition'));
      return [params.CSSPATH, host.logs[1]?.replace(/^.*(, as|:) /, '')];
    };
    expect((await run())[0]).toBe('v2-plain-final-a.part-eu/');
    guide.write({ 'page.html': '' });
    expect(await run()).toEqual(['v2-plain-final-a.part-eu/', 'no input has changed']);

    guide.write({ 'edition.txt': 'v3' });
    expect(await run()).toEqual(['v3-plain-final-a.part-eu/', 'edition.txt has changed']);
    guide.write({ 'edition.properties': 'colour=red' });
    expect(await run()).toEqual(['v3-red-final-a.part-eu/', 'edition.properties has changed']);
    guide.write({ DRAFT: '' });
    expect(await run()).toEqual(['v3-red-draft-a.part-eu/', 'DRAFT has changed']);
    guide.write({ 'topics/b.part': '' });
    expect(await run()).toEqual(['v3-red-draft-a.part+b.part-eu/', `${guide.folder} has changed`]);
    vi.stubEnv('EDITION_REGION', 'us');
    expect(await run()).toEqual([
      'v3-red-draft-a.part+b.part-us/',
      'the environment variable EDITION_REGION has changed',
    ]);
  });

  test('a build that runs another program is never reused', async () => {
    const guide = Project.copyOf('samples', 'dita-guide');
    await prepare(guide, launch('outside'));
    const { host } = await prepare(guide, launch('outside'));
    expect(host.logs[1]).toMatch(/^Preprocessing .*, as the build runs Ant's exec task/);
  });
}
