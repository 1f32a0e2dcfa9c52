import { expect, test } from 'vitest';
import { filesUnder } from '../../src/files';
import { fileToUri } from '../../src/xml';
import { casesFolder } from '../conformance/cases';
import { Workspace } from '../xml/workspace';

test('every file of the W3C cases loads', () => {
  const loader = new Workspace().loader();
  const files = filesUnder(casesFolder).filter((file) => /\.(xml|xsl)$/.test(file));
  expect(files).not.toEqual([]);
  for (const file of files) expect(loader.loadTree(fileToUri(file)).document.documentElement, file).not.toBeNull();
});
