import fs from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { findToolchain } from '../../src/dialects/dotnet/csharp/toolchain';
import { Project } from '../support/project';

// These lay out folders as the installers do. Neither toolchain itself runs in any test.

const place = { file: 'map.xsl', line: 1, column: 1 };

afterEach(() => vi.unstubAllEnvs());

test('on Windows, the compiler of the .NET Framework comes first, and sees the global assembly cache', () => {
  const csc = 'Microsoft.NET/Framework64/v4.0.30319/csc.exe';
  const helper = 'Microsoft.NET/assembly/GAC_MSIL/Acme.Maps/v4.0_1.0.0.0__0123456789abcdef/Acme.Maps.dll';
  const windows = Project.create({ [csc]: '', [helper]: '', 'Microsoft.NET/Framework/v4.0.30319/csc.exe': '' });
  vi.stubEnv('WINDIR', windows.folder);
  const toolchain = findToolchain(place);
  expect(toolchain.compiler.file).toBe(windows.path(csc));
  expect(toolchain.reference('Acme.Maps')).toBe(windows.path(helper));
  expect(toolchain.reference('System.Core')).toBe('System.Core.dll');
});

test.runIf(process.platform !== 'win32')('the newest SDK compiles against its reference pack', () => {
  const sdk = Project.create({
    'sdk/10.0.100/Roslyn/bincore/csc.dll': '',
    'packs/Microsoft.NETCore.App.Ref/8.0.11/ref/net8.0/System.Runtime.dll': '',
    'packs/Microsoft.NETCore.App.Ref/10.0.0/ref/net10.0/System.Runtime.dll': '',
    'packs/Microsoft.NETCore.App.Ref/10.0.0/ref/net10.0/System.Runtime.xml': '',
  });
  const list = ['8.0.404', '10.0.100'].map((version) => `echo "${version} [${sdk.path('sdk')}]"`);
  fs.writeFileSync(sdk.path('dotnet'), ['#!/bin/sh', ...list].join('\n'), { mode: 0o755 });
  vi.stubEnv('PATH', sdk.folder);
  const { compiler, companions, reference } = findToolchain(place);
  expect(compiler.args.slice(0, 2)).toEqual(['exec', sdk.path('sdk/10.0.100/Roslyn/bincore/csc.dll')]);
  expect(compiler.args.slice(-2)).toEqual([
    `-lib:${sdk.path('packs/Microsoft.NETCore.App.Ref/10.0.0/ref/net10.0')}`,
    '-r:System.Runtime.dll',
  ]);
  expect(JSON.parse(companions('host.exe')['host.runtimeconfig.json']).runtimeOptions.framework.version).toBe('10.0.0');
  expect(reference('System.Runtime')).toBeUndefined();
});

test('XSLT_DAP_CSHARP must name a toolchain', () => {
  vi.stubEnv('XSLT_DAP_CSHARP', 'gcc');
  expect(() => findToolchain(place)).toThrow('must be csc, mono or dotnet');
});
