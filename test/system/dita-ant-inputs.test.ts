import fs from 'node:fs';
import { afterAll, beforeAll, vi } from 'vitest';
import { packagePath } from '../../src/package-path';
import { testAntInputs } from '../dita/ant-inputs';
import { Project } from '../support/project';

let work: Project;

beforeAll(() => {
  work = Project.create();
  vi.stubEnv('XSLT_DAP_CACHE', work.path('cache'));
  fs.cpSync('/usr/share/dita-ot', work.path('toolkit'), { recursive: true, dereference: true });
  // This does what the toolkit's installer would do for the plug-in: import its targets, and allow its transtypes.
  fs.cpSync(packagePath('test', 'fixtures', 'dita-ant-inputs', 'build.xml'), work.path('toolkit/build_inputs.xml'));
  const build = work
    .read('toolkit/build.xml')
    .replace('<import ', '<import file="build_inputs.xml"/><import ')
    .replace(/<dita-ot-fail id="DOTA001F">.*?<\/dita-ot-fail>/s, '');
  work.write({ 'toolkit/build.xml': build });
});
afterAll(() => work.remove());

testAntInputs(() => work.path('toolkit'));
