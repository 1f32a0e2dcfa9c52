import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { untouchedSaxon } from '../conformance/java';
import { Project, stylesheet } from '../support/project';

test('untouched Saxon for Java fetches nothing that a case names', async () => {
  const requests: unknown[] = [];
  const server = http.createServer((request, response) => {
    requests.push(request.url);
    response.end(stylesheet(''));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const engine = untouchedSaxon();
  onTestFinished(async () => {
    server.close();
    await engine.close();
  });
  const href = `http://127.0.0.1:${(server.address() as AddressInfo).port}/module.xsl`;
  const project = Project.create({ 'main.xsl': stylesheet(`<xsl:include href="${href}"/><xsl:template name="t"/>`) });
  const testCase = {
    name: 't',
    stylesheet: project.path('main.xsl'),
    initialTemplate: 't',
    folder: project.path('out'),
  };
  expect((await engine.run(testCase)).error).toBeDefined();
  expect(requests).toEqual([]);
});
