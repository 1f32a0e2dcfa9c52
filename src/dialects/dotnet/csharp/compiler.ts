import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { Cache } from '../../../cache/cache';
import { hashOf } from '../../../cache/hash';
import type { ScriptCommand } from '../process/script-process';
import type { Toolchain } from './toolchain';

export interface Compilation {
  /** The file name of the assembly: a `.dll` or an `.exe`. */
  output: string;
  /** The source texts, by file name. */
  sources: Record<string, string>;
  /** The assemblies to refer to: absolute paths, or bare file names for those of the framework. */
  references: string[];
  /** Adds files to the output folder before it is cached. */
  finish?(folder: string): Promise<void>;
}

/** A compiler or the script host has failed. The message is what it printed. */
export class ToolFailure extends Error {}

/** Compiles an assembly, unless it is cached, and returns the folder that holds it. */
export async function compile(
  toolchain: Toolchain,
  { output, sources, references, finish }: Compilation,
  signal: AbortSignal,
): Promise<{ folder: string; wasCached: boolean }> {
  const stamps = [toolchain.compilerFile, ...references.filter(path.isAbsolute)].map(
    (file) => fs.statSync(file).mtimeMs,
  );
  const inputs = JSON.stringify([toolchain.compiler, output, sources, references, stamps]);
  return new Cache().folder('scripts', hashOf(inputs), async (work) => {
    // The byte order mark tells every compiler the encoding.
    for (const [name, text] of Object.entries(sources)) fs.writeFileSync(path.join(work, name), `\ufeff${text}`);
    const isProgram = output.endsWith('.exe');
    const options = [`-target:${isProgram ? 'exe' : 'library'}`, `-out:${output}`, '-warn:0'];
    // Mono's compiler splits a reference's path at commas, so it gets copies.
    const copies = references
      .filter(path.isAbsolute)
      .map((file) => ({ file, copy: path.join(work, path.basename(file)) }));
    for (const { file, copy } of copies) fs.copyFileSync(file, copy);
    options.push(...references.map((each) => `-r:${path.basename(each)}`));
    await runDotnetTool(toolchain.compiler, [...options, ...Object.keys(sources)], work, signal);
    for (const { copy } of copies) fs.rmSync(copy, { force: true });
    for (const [name, text] of Object.entries(isProgram ? toolchain.companions(output) : {})) {
      fs.writeFileSync(path.join(work, name), text);
    }
    await finish?.(work);
  });
}

export function runDotnetTool(
  command: ScriptCommand,
  args: string[],
  cwd: string,
  signal: AbortSignal,
): Promise<string> {
  const options = { cwd, signal, env: { ...process.env, ...command.env }, windowsHide: true, maxBuffer: 1 << 26 };
  return new Promise((resolve, reject) => {
    execFile(command.file, [...command.args, ...args], options, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else reject(signal.aborted ? signal.reason : new ToolFailure(`${stdout}${stderr}`.trim() || error.message));
    });
  });
}
