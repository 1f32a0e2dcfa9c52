import fs from 'node:fs';
import path from 'node:path';
import { isFile } from '../../../files';
import { packagePath } from '../../../package-path';
import { displayPlace, type Place, Problem } from '../../../problem';
import { decodeLine } from '../process/wire';
import type { GeneratedSource } from '../scripts/generated-source';
import type { Block, BuiltScripts, Kind, ScriptClass, Signature } from '../scripts/model';
import { classSource } from './class-source';
import { compile, runTool, ToolFailure } from './compiler';
import { methodExtents } from './method-extents';
import { findToolchain, type Toolchain } from './toolchain';

const ASSEMBLY = 'XsltDapScripts.dll';
const SIGNATURES = 'signatures.txt';

/** Compiles the C# classes into one assembly, and the host that calls them into another. */
export async function buildCSharp(classes: ScriptClass[], signal: AbortSignal): Promise<BuiltScripts> {
  const start = ((classes[0] as ScriptClass).blocks[0] as Block).placeAt(0);
  const toolchain = findToolchain(start);
  const sources = new Map(classes.map((owner) => [owner.name, classSource(owner)]));
  const assemblies = classes.flatMap((owner) => owner.assemblies);
  const references = [...new Set(assemblies.flatMap((assembly) => referenceTo(assembly, toolchain) ?? []))];
  const files = references.filter(path.isAbsolute);
  try {
    const host = await buildHost(toolchain, signal);
    const run = toolchain.run(host);
    const finish = async (work: string): Promise<void> => {
      const description = await runTool(run, ['describe', path.join(work, ASSEMBLY), ...files], work, signal);
      fs.writeFileSync(path.join(work, SIGNATURES), description);
    };
    // A new host may describe the same assembly differently, so its folder's name goes into the cache key, as a comment
    // in each source.
    const texts = [...sources].map(([name, { text }]) => [
      `${name}.cs`,
      `${text}// ${path.basename(path.dirname(host))}`,
    ]);
    const compilation = { output: ASSEMBLY, sources: Object.fromEntries(texts), references, finish };
    const { folder, wasCached } = await compile(toolchain, compilation, signal);

    const signatures = readSignatures(path.join(folder, SIGNATURES));
    return {
      status: `C# scripts: ${wasCached ? 'cached' : 'compiled'}, with ${toolchain.name}`,
      command: { ...run, args: [...run.args, 'serve', path.join(folder, ASSEMBLY), ...files] },
      sources,
      methods: classes.flatMap((owner) => {
        const extentOf = methodExtents(owner);
        const own = signatures.filter(({ className }) => className === owner.name);
        return own.map((signature) => ({ ...signature, ...extentOf(signature), owner }));
      }),
    };
  } catch (error) {
    if (!(error instanceof ToolFailure)) throw error;
    const missing = assemblies.find(({ name }) => name && error.message.includes(`${simpleName(name)}.dll`));
    throw compileProblem(error.message, sources, missing?.place ?? start);
  }
}

async function buildHost(toolchain: Toolchain, signal: AbortSignal): Promise<string> {
  const folder = packagePath('src', 'dialects', 'dotnet', 'csharp', 'host');
  const texts = fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]);
  const references = [toolchain.reference('System.Core') ?? []].flat();
  const host = { output: 'host.exe', sources: Object.fromEntries(texts), references };
  return path.join((await compile(toolchain, host, signal)).folder, host.output);
}

const simpleName = (fullName: string): string => fullName.replace(/,.*|\.dll$/is, '').trim();

/**
 * The compiler's reference for an `msxsl:assembly`, if it needs one. .NET also looks for a named assembly beside the
 * application; here the stylesheet's folder stands in for that.
 */
function referenceTo({ name, file, place }: ScriptClass['assemblies'][0], toolchain: Toolchain): string | undefined {
  const local = file ?? path.join(path.dirname(place.file), `${simpleName(name ?? '')}.dll`);
  if (isFile(local)) return local;
  if (!name) throw new Problem(`The assembly ${file} does not exist.`, { place });
  return /^(mscorlib|System|System\.Xml)$/i.test(simpleName(name)) ? undefined : toolchain.reference(simpleName(name));
}

function readSignatures(file: string): Signature[] {
  const lines = fs.readFileSync(file, 'utf8').split('\n');
  return lines.filter(Boolean).map((line) => {
    const [className = '', name = '', obstacle, result, ...rest] = decodeLine(line);
    const parameters = rest.flatMap((name, index) => (index % 2 ? [] : [{ name, kind: rest[index + 1] as Kind }]));
    return { className, name, obstacle: obstacle || undefined, result: result as Kind, parameters };
  });
}

/** Turns compiler output into a problem at the first error's place. The other errors follow in its message. */
function compileProblem(output: string, sources: Map<string, GeneratedSource>, fallback: Place): Problem {
  const errors = [...output.matchAll(/^(?:.*?(\w+)\.cs\((\d+),(\d+)\): )?error (CS\d+): (.*?)\r?$/gm)].map(
    ([, name = '', line, column, code, message]) => {
      return { place: sources.get(name)?.placeAt(Number(line), Number(column)) ?? fallback, code, message };
    },
  );
  const [first, ...others] = errors;
  if (!first) return new Problem(`The C# toolchain failed: ${output}`, { place: fallback });
  const more = others.map(({ place, code, message }) => `\n${displayPlace(place)}:${place.column}: ${code} ${message}`);
  return new Problem(first.message + more.slice(0, 20).join(''), first);
}
