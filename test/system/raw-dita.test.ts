import { expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { debug } from '../support/dap-client';

const toolkit = '/usr/share/dita-ot';

test('a topic that was not preprocessed gets its @class from the DTD', async () => {
  const launch = {
    stylesheet: `${toolkit}/xsl/dita2xhtml.xsl`,
    xml: packagePath('test', 'fixtures', 'inputs', 'dita-guide', 'warnings.dita'),
    catalogs: [`${toolkit}/catalog-dita.xml`],
  };
  const dap = await debug({}, { launch, functions: [{ name: 'topic.note' }] });
  await dap.stopped();
  const { item } = await dap.variables('Context');
  const members = await dap.children(item);
  expect(members.find(({ name }) => name === '@class')?.value).toContain('- topic/note ');
  const { result, exitCode } = await dap.finish();
  expect(exitCode).toBe(0);
  expect(result).toMatch(/CAUTION[\s\S]*Unplug the kettle first\./);
});
