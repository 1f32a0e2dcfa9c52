import { expect } from 'vitest';
import { readJson } from '../../tools/packaging/manifest';
import type { Finished } from './executable';

/** The arguments that `npm start` gives to xslt-dap. */
export const startArguments: string[] = readJson('package.json')
  .scripts.start.match(/"[^"]*"|\S+/g)
  .slice(2)
  .map((word) => word.replaceAll('"', ''));

export function expectDebuggedSample({ status, stdout, stderr }: Finished): void {
  expect(status, stderr).toBe(0);
  expect(stdout).toContain('<li id="tea-2"><em>Optional: </em>');
  const stops = stderr.split('Stopped at ').slice(1);
  expect(stops).toHaveLength(2);
  expect(stops[0]).toMatch(/custom\.xsl:\d+\n.*topic\.xsl:\d+:\d+\n.*topic\.xsl:\d+\n/);
  expect(stops[0]).toMatch(/\$anchor = "?tea-1.*normalize-space\(cmd\) = "?Fill the kettle and press Boil\./s);
  expect(stops[1]).toMatch(/\$anchor = "?tea-2.*normalize-space\(cmd\) = "?Warm the pot\./s);
}
