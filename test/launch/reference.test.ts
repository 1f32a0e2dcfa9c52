import fs from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { flagDefinitions } from '../../src/cli/flags';
import { help } from '../../src/cli/help';
import { readLaunch } from '../../src/launch/read-launch';
import { packagePath } from '../../src/package-path';
import { withCurrentTables } from '../../tools/packaging/launch-reference';
import { extensionManifest, readJson } from '../../tools/packaging/manifest';

const [contribution] = extensionManifest().contributes.debuggers;
const schema = contribution.configurationAttributes.launch;
const fitsSchema = new Ajv({ strict: false }).compile({
  ...schema,
  properties: { ...schema.properties, type: {}, request: {}, name: {} },
  additionalProperties: false,
});

test("the manual's tables are current (npm run docs)", () => {
  const page = fs.readFileSync(packagePath('docs', 'launch.md'), 'utf8');
  // The formatter pads the columns.
  const unpadded = (text: string) =>
    text
      .replace(/ *\| */g, '|')
      .replace(/-{3,}/g, '---')
      .replace(/\n+/g, '\n');
  expect(unpadded(page)).toBe(unpadded(withCurrentTables(page)));
});

test('the help and the manual name every flag', () => {
  const page = fs.readFileSync(packagePath('docs', 'cli.md'), 'utf8');
  for (const flag of Object.keys(flagDefinitions)) {
    expect(help).toContain(`--${flag}`);
    expect(page).toContain(`--${flag}`);
  }
});

test("examples and snippets fit the extension's schema", () => {
  const configurations = [
    ...readJson('launch.example.json').configurations,
    ...contribution.configurationSnippets.map((snippet) => snippet.body),
  ];
  expect(configurations.filter((configuration) => !fitsSchema(configuration))).toEqual([]);
});

test('the schema and the adapter accept the same values for every attribute', () => {
  const stylesheet = packagePath('samples', 'orders', 'report.xsl');
  const file = packagePath('samples', 'orders', 'orders.xml');
  const values = [true, 3, [file], [3], { a: 1 }, { a: { xpath: '1' } }, { a: [1] }, { properties: 3 }];
  const words = ['saxonjs', 'saxonnet', 'TRACE', 'other'];
  const isAccepted = (attributes) => {
    try {
      return Boolean(readLaunch(attributes));
    } catch {
      return false;
    }
  };
  for (const [name, property] of Object.entries(schema.properties)) {
    // Where a string can be a path, the schema cannot know whether the file exists.
    const takesAnyString = [property, ...(property.anyOf ?? [])].some((each) => each.type === 'string' && !each.anyOf);
    for (const value of [...values, ...(takesAnyString ? [] : words)]) {
      const attributes = { stylesheet, [name]: value };
      expect(isAccepted(attributes), JSON.stringify(attributes)).toBe(fitsSchema(attributes));
    }
  }
});
