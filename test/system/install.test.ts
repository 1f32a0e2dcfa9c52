import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { packagePath } from '../../src/package-path';
import { packRelease } from '../../tools/packaging/release';
import { startProcess, testEnvironment } from '../support/executable';
import { startMcp } from '../support/mcp-client';
import { expectDebuggedSample, startArguments } from '../support/npm-start';
import { Project } from '../support/project';

const quiet = ['--prefer-offline', '--no-audit', '--no-fund'];
let checkout: Project;

function run(folder: string, command: string, ...args: string[]) {
  return startProcess(command, args, { cwd: folder, env: { XSLT_DAP_CACHE: `${folder}/.cache` } }).finished;
}

async function mustRun(folder: string, command: string, ...args: string[]): Promise<string> {
  const { status, stdout, stderr } = await run(folder, command, ...args);
  expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

// A repository of its own: building in the real one would rewrite dist under the other suites.
beforeAll(async () => {
  checkout = Project.create();
  const listed = await mustRun(packagePath(), 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of listed.split('\0').filter((name) => name && fs.existsSync(packagePath(name)))) {
    fs.cpSync(packagePath(file), checkout.path(file));
  }
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  await mustRun(checkout.folder, 'git', 'init');
  await mustRun(checkout.folder, 'git', 'add', '.');
  await mustRun(checkout.folder, 'git', ...identity, 'commit', '--message', 'Copy');
  await mustRun(checkout.folder, 'npm', 'ci', ...quiet);
});

afterAll(() => checkout.remove());

async function expectInstallable(specifier: string): Promise<void> {
  const { folder } = Project.create({ 'package.json': '{}' });
  await mustRun(folder, 'npm', 'install', ...quiet, specifier);
  const args = startArguments.map((word) => word.replace(/^samples\//, 'node_modules/xslt-dap/samples/'));
  expectDebuggedSample(await run(folder, `${folder}/node_modules/.bin/xslt-dap`, ...args));

  const program = `${folder}/node_modules/.bin/xslt-dap`;
  const sample = (name: string) => `node_modules/xslt-dap/samples/${name}`;
  const checked = await run(folder, program, 'run', sample('schematron/invoice.sch'), sample('schematron/invoice.xml'));
  expect(checked).toMatchObject({ status: 3, stderr: expect.stringContaining('Failed: assert SUM') });
  const result = await mustRun(
    folder,
    program,
    'run',
    sample('menu/menu.xsl'),
    sample('menu/menu.xml'),
    '--record',
    'menu.xsltrec',
  );
  expect(await mustRun(folder, program, 'run', '--replay', 'menu.xsltrec')).toBe(result);
  const { call } = await startMcp(folder, { command: [program] });
  expect(await call('launch', { config: { replay: 'menu.xsltrec' } })).toMatchObject({ state: 'ended', result });

  const isAsset = (name: string) => /\.(?!ts$)\w+$/.test(name);
  const assets = (root: string) => fs.readdirSync(`${root}/src`, { recursive: true }).filter(isAsset).sort();
  expect(assets(`${folder}/node_modules/xslt-dap`)).toEqual(assets(checkout.folder));
}

test('npm ci && npm start debugs the sample', async () => {
  expectDebuggedSample(await run(checkout.folder, 'npm', 'start'));
});

test('the package from npm run release works in an empty folder', async () => {
  vi.stubEnv('XSLT_DAP_CACHE', testEnvironment().XSLT_DAP_CACHE);
  await expectInstallable(await packRelease(Project.create().folder));
});

test('the package from a git URL works in an empty folder', async () => {
  await expectInstallable(`git+${pathToFileURL(checkout.folder)}`);
});
