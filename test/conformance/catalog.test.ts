import { expect, test } from 'vitest';
import { Project } from '../support/project';
import { readCatalog } from './catalog';
import { SAMPLES } from './sample';

const testCase = (name: string, test: string, rest = '<environment ref="doc"/>') =>
  `<test-case name="${name}">${rest}<test><stylesheet file="s.xsl"/>${test}</test></test-case>`;

const files = {
  'catalog.xml': '<catalog><test-set name="one" file="one/set.xml"/><test-set name="two" file="none.xml"/></catalog>',
  'one/s.xsl': '',
  'one/set.xml': `<test-set xmlns:p="urn:p">
    <environment name="doc"><source role="."><content>&lt;a/></content></source></environment>
    ${testCase('mode', '<initial-mode name="p:m"/><param name="n" static="yes" select="1"/>')}
    ${testCase('sourceless', '', '')}
    ${testCase('function', '<initial-function name="p:f"/>')}
    ${testCase('schema', '', '<dependencies><feature value="schema_aware"/></dependencies>')}
  </test-set>`,
};

test('the catalog gives the cases that a launch can express, and counts the others', () => {
  const project = Project.create(files);
  const stylesheet = project.path('one/s.xsl');
  const params = [{ name: 'Q{}n', select: '1', isStatic: true }];
  const initialTemplate = 'Q{http://www.w3.org/1999/XSL/Transform}initial-template';
  expect(readCatalog(project.folder, ['one'])).toEqual({
    cases: [
      { name: 'mode', stylesheet, xmlText: '<a/>', initialMode: 'Q{urn:p}m', params },
      { name: 'sourceless', stylesheet, initialTemplate, params: [] },
    ],
    leftOut: { 'an initial function': 1, 'a schema': 1 },
  });
  expect(() => readCatalog(project.folder, ['three'])).toThrow('no test set named "three"');
});

test('no case is in the samples of two suites', () => {
  const takersOf = (index: number) => Object.entries(SAMPLES).filter(([, { every, first }]) => index % every === first);
  const shared = Array.from({ length: 1000 }, (_, index) => takersOf(index)).find((takers) => takers.length > 1);
  expect(shared).toBeUndefined();
});
