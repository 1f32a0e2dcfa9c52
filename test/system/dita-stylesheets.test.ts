import { expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { debug, Project, transform } from '../support/dap-client';

const toolkit = new Project('/usr/share/dita-ot');
const taskRules = toolkit.path('xsl/xslhtml/taskdisplay.xsl');
const launch = {
  stylesheet: toolkit.path('xsl/dita2xhtml.xsl'),
  xml: packagePath('test', 'fixtures', 'inputs', 'dita-guide', 'descale.preprocessed.xml'),
};

test("stops, steps and evaluates inside DITA-OT's own stylesheets, and the page stays the same", async () => {
  const dap = await debug({}, { launch: { ...launch, stopOnEntry: true } });
  await dap.stopped();
  const line = toolkit.lineOf(taskRules, /<xsl:template match=.*' task\/step '.*mode="steps-fmt"/);
  await dap.setBreakpoints(taskRules, [line]);

  for (const text of ['Fill it with water and vinegar.', 'Boil, then rinse twice.']) {
    expect((await dap.step('continue')).frame).toMatchObject({ source: { path: taskRules }, line });
    const stack = await dap.stack();
    expect(stack[0].name).toMatch(/task\/step.*steps-fmt/);
    expect(stack.map(({ source }) => source.name)).toContain('dita2htmlImpl.xsl');
    expect(stack.at(-1).name).toBe('match="/"');
    expect(await dap.evaluate('normalize-space(cmd)')).toBe(`"${text}"`);
    expect(await dap.scope('Locals')).toHaveProperty('$step_expand');
    expect(await dap.scope('Globals')).toMatchObject({ $OUTEXT: '".html"' });
    expect((await dap.step('next')).frame.line).toBeGreaterThan(line);
    expect((await dap.step('stepIn')).frame.source.path).toBe(taskRules);
  }
  expect(await dap.trail()).toEqual([]);
  const { result, exitCode } = await dap.finish();
  expect(exitCode).toBe(0);
  expect(result).toContain('Boil, then rinse twice.');
  expect(result).toBe((await transform({}, { ...launch, debug: false })).result);
});
