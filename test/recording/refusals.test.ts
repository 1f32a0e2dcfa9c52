import fs from 'node:fs';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { Project } from '../support/dap-client';
import { runCli } from '../support/executable';

const good = fs.readFileSync(packagePath('test', 'fixtures', 'recordings', 'version-1-script.xsltrec'));
const entries = unzipSync(good);
const stylesheet = Object.keys(entries).find((name) => name.endsWith('main.xsl')) as string;
const changed = (name: string, from: string, to: string) =>
  zipSync({ ...entries, [name]: strToU8(strFromU8(entries[name]).replace(from, to)) });

/** The archive, with the directory saying that its last file unpacks to this size. */
function claiming(size: number, content: Uint8Array): Buffer {
  const zip = Buffer.from(zipSync({ ...entries, 'files/large': content }));
  zip.writeUInt32LE(size, zip.lastIndexOf('PK\x01\x02') + 24);
  return zip;
}

test.for<[string, Uint8Array, string]>([
  ['is cut', good.subarray(0, -30), 'its end has been cut off'],
  ['is empty', Buffer.alloc(0), 'not a zip archive'],
  ['is another zip', zipSync({ 'a.txt': strToU8('a') }), 'has no manifest.json'],
  ['has an altered file', changed(stylesheet, 'select', 'Select'), 'main.xsl in it has been changed'],
  ['has an altered manifest', changed('manifest.json', '"auto"', '"saxonjs"'), 'manifest.json in it has been changed'],
  [
    'has a further file',
    zipSync({ ...entries, 'files/more': strToU8('a') }),
    'files/more in it has been changed, added',
  ],
  ['is newer', changed('manifest.json', '"version": 1', '"version": 2'), 'version 2 of the format'],
  [
    'has a path that leads up',
    zipSync({ ...entries, '../up': strToU8('a') }),
    'the path ../up in it leaves the archive',
  ],
  ['has an absolute path', zipSync({ ...entries, '/top': strToU8('a') }), 'the path /top in it leaves the archive'],
  ['unpacks past the limit', claiming(2 ** 31, new Uint8Array(1000)), 'more than the limit of 1024 MB'],
  ['unpacks to more than it says', claiming(10, new Uint8Array(5_000_000)), 'files/large in it is damaged'],
])('a recording that %s is refused', async ([, bytes, cause]) => {
  const project = Project.create({ 'a.xsltrec': bytes });
  const { status, stdout, stderr } = await runCli(['run', '--replay', 'a.xsltrec'], { cwd: project.folder });
  expect(stderr).toContain(`Cannot replay ${project.path('a.xsltrec')}, because `);
  expect(stderr).toContain(cause);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
});
