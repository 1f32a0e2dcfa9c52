import { afterAll, describe, expect, test } from 'vitest';
import { Engines } from '../../src/launchers/engines';
import { packagePath } from '../../src/package-path';
import { debugged } from '../conformance/debugged';
import { untouchedSaxon } from '../conformance/java';
import { lazyCases } from '../java/lazy-cases';
import { saxonClasspath, saxonVersions } from '../java/saxon';
import { Project, stylesheet } from '../support/project';

process.env.XSLT_DAP_CACHE = packagePath('.cache', 'test');

describe.each(saxonVersions())('Saxon %s gives what it gives without the debugger', (version) => {
  const classpath = saxonClasspath(version);
  const untouched = untouchedSaxon(classpath);
  const engines = new Engines();
  afterAll(() => Promise.all([untouched.close(), engines.dispose()]));

  test.for(Object.entries(lazyCases))('%s', async ([name, body]) => {
    const project = Project.create({ 'main.xsl': stylesheet(body), 'in.xml': '<r><n>1</n><n>2</n><n>3</n></r>' });
    const testCase = {
      name,
      stylesheet: project.path('main.xsl'),
      xml: project.path('in.xml'),
      folder: project.folder,
    };
    const expected = await untouched.run(testCase);
    for (const stops of [0, 400]) {
      const { outcome, stderr } = await debugged(testCase, { classpath }, engines, stops);
      expect(outcome, `with ${stops} stops; ${stderr}`).toEqual(expected);
    }
  });
});
