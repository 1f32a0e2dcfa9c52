import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { findOnPath, isFile } from '../../../files';
import { type Place, Problem } from '../../../problem';
import { fileKey } from '../../../xml';
import type { ScriptCommand } from '../process/script-process';

/** A C# compiler and the runtime for what it makes. */
export interface Toolchain {
  name: string;
  /** How its runtime differs from the .NET Framework in a way that changes results. */
  caveat?: string;
  /** The compiler's own file. A new version replaces it, so its time stamp is part of the cache key. */
  compilerFile: string;
  /** The compiler's command. The caller appends the options that all three compilers share. */
  compiler: ScriptCommand;
  /** The files that a program needs beside it, by name. */
  companions(program: string): Record<string, string>;
  run(program: string): ScriptCommand;
  /** What to pass to `-r:` for an assembly of the framework; undefined if the compiler's command already has it. */
  reference(assemblyName: string): string | undefined;
}

/** The toolchains in order of preference: the closest to BizTalk's .NET Framework comes first. */
const FINDERS: Record<string, () => Toolchain | undefined> = { csc: findFramework, mono: findMono, dotnet: findSdk };

export function findToolchain(place: Place | undefined): Toolchain {
  const choice = process.env.XSLT_DAP_CSHARP;
  if (choice && !Object.hasOwn(FINDERS, choice)) {
    throw new Problem(`XSLT_DAP_CSHARP is "${choice}", but must be csc, mono or dotnet.`, { blame: 'configuration' });
  }
  for (const name of choice ? [choice] : Object.keys(FINDERS)) {
    const toolchain = FINDERS[name]?.();
    if (toolchain) return toolchain;
  }
  const missing = choice ? `${choice}, which XSLT_DAP_CSHARP asks for, was not found` : 'none was found';
  throw new Problem(
    `${place ? 'Inline C# needs' : 'Extension objects need'} a C# compiler, and ${missing}. Install the .NET SDK, so that dotnet is on the path, or Mono ` +
      '(Debian and Ubuntu: apt install mono-mcs libmono-system-xml4.0-cil; macOS: brew install mono).',
    { place, blame: 'configuration' },
  );
}

const DEFAULT_REFERENCES = ['-noconfig', '-r:System.dll', '-r:System.Xml.dll'];

function findFramework(): Toolchain | undefined {
  if (!process.env.WINDIR) return undefined;
  const home = path.join(process.env.WINDIR, 'Microsoft.NET');
  const csc = ['Framework64', 'Framework'].map((each) => path.join(home, each, 'v4.0.30319', 'csc.exe')).find(isFile);
  if (!csc) return undefined;
  const inGlobalCache = (name: string): string[] =>
    ['GAC_MSIL', 'GAC_64', 'GAC_32']
      .flatMap((cache) => newestFirst(path.join(home, 'assembly', cache, name)))
      .map((version) => path.join(version, `${name}.dll`));
  return {
    name: '.NET Framework',
    compilerFile: csc,
    compiler: { file: csc, args: [...DEFAULT_REFERENCES, '-nologo', '-utf8output', '-debug'] },
    companions: () => ({}),
    run: (program) => ({ file: program, args: [] }),
    reference: (name) =>
      isFile(path.join(path.dirname(csc), `${name}.dll`))
        ? `${name}.dll`
        : (inGlobalCache(name).find(isFile) ?? `${name}.dll`),
  };
}

function findMono(): Toolchain | undefined {
  const mono = findOnPath('mono');
  // The `mcs` command is only a script that runs this file.
  const mcs = mono && path.join(fileKey(mono), '..', '..', 'lib', 'mono', '4.5', 'mcs.exe');
  const compilerFile = mcs && isFile(mcs) ? mcs : findOnPath('mcs');
  if (!mono || !compilerFile) return undefined;
  const args = [...DEFAULT_REFERENCES, '-debug'];
  return {
    name: 'Mono',
    compilerFile,
    compiler: compilerFile === mcs ? { file: mono, args: [mcs, ...args] } : { file: compilerFile, args },
    companions: () => ({}),
    run: (program) => ({
      file: mono,
      args: ['--debug', program],
      env: { MONO_CRASH_NOFILE: '1', MONO_DEBUG: 'no-gdb-backtrace' },
    }),
    reference: (name) => `${name}.dll`,
  };
}

/** The SDK's compiler is called directly, as `dotnet build` would want to restore packages first. */
function findSdk(): Toolchain | undefined {
  const dotnet = findOnPath('dotnet');
  const [, version, sdks] = /^(\S+) \[(.+)\]$/.exec((dotnet && lastLine(dotnet, '--list-sdks')) ?? '') ?? [];
  if (!dotnet || !version || !sdks) return undefined;
  const csc = path.join(sdks, version, 'Roslyn', 'bincore', 'csc.dll');
  const [pack] = newestFirst(path.join(sdks, '..', 'packs', 'Microsoft.NETCore.App.Ref'));
  const [framework] = pack ? newestFirst(path.join(pack, 'ref')) : [];
  if (!isFile(csc) || !framework) return undefined;
  const references = fs.readdirSync(framework).filter((name) => name.endsWith('.dll'));
  const tfm = path.basename(framework);
  const runtimeOptions = {
    tfm,
    rollForward: 'Major',
    framework: { name: 'Microsoft.NETCore.App', version: `${tfm.replace(/^\D+/, '')}.0` },
  };
  const options = ['-noconfig', '-nostdlib', '-nologo', '-utf8output', '-debug:portable', `-lib:${framework}`];
  return {
    name: `.NET SDK ${version}`,
    caveat:
      'On the .NET SDK, C# code writes a double with up to 17 digits, where the .NET Framework and BizTalk write 15. ' +
      'Mono writes 15.',
    compilerFile: csc,
    compiler: { file: dotnet, args: ['exec', csc, ...options, ...references.map((name) => `-r:${name}`)] },
    companions: (program) => ({
      [`${path.parse(program).name}.runtimeconfig.json`]: JSON.stringify({ runtimeOptions }),
    }),
    run: (program) => ({ file: dotnet, args: ['exec', program] }),
    reference: (name) => (references.includes(`${name}.dll`) ? undefined : `${name}.dll`),
  };
}

function lastLine(file: string, ...args: string[]): string | undefined {
  try {
    return execFileSync(file, args, { encoding: 'utf8', stdio: 'pipe', windowsHide: true })
      .trim()
      .split(/\r?\n/)
      .at(-1);
  } catch {
    return undefined;
  }
}

function newestFirst(folder: string): string[] {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  return names.sort((a, b) => b.localeCompare(a, 'en', { numeric: true })).map((name) => path.join(folder, name));
}
