import fs from 'node:fs';
import path from 'node:path';
import { isFile } from '../../../files';
import { packagePath } from '../../../package-path';
import { displayPlace, type Place, Problem } from '../../../problem';
import type { DialectServices } from '../../xslt1/dialect';
import { decodeLine } from '../process/wire';
import type { GeneratedSource } from '../scripts/generated-source';
import type { BuiltScripts, ExternalClass, MethodSignature, ScriptClass, ScriptType } from '../scripts/model';
import { classSource } from './class-source';
import { compile, runDotnetTool, ToolFailure } from './compiler';
import { asCSharpClass, type CSharpClass } from './loose-code';
import { methodExtents } from './method-extents';
import { findToolchain, type Toolchain } from './toolchain';

const ASSEMBLY = 'XsltDapScripts.dll';
const SIGNATURES = 'signatures.txt';

/** Compiles the script classes into one assembly, and the host that calls them and the extension objects into another. */
export async function buildCSharp(
  all: ScriptClass[],
  { signal, log, warn, config }: DialectServices,
): Promise<BuiltScripts> {
  const classes = all.map((owner) => asCSharpClass(owner, warn));
  const [scripts, objects] = [classes.filter((each) => !each.external), classes.filter((each) => each.external)];
  const start = scripts[0]?.blocks[0]?.placeAt(0);
  const toolchain = findToolchain(start);
  if (toolchain.caveat) log(toolchain.caveat);
  const sources = new Map(scripts.map((owner) => [owner.name, classSource(owner)]));
  const assemblies = scripts.flatMap((owner) => owner.assemblies);
  const references = [...new Set(assemblies.flatMap((assembly) => referenceTo(assembly, toolchain) ?? []))];
  const files = references.filter(path.isAbsolute);
  const hostArguments = (assembly: string, listed: CSharpClass[]): string[] => [
    ...files,
    '--',
    ...listed.flatMap(({ name, external, declaredName }) =>
      external
        ? [name, 'object', external.assembly, external.className]
        : [name, 'script', assembly, declaredName ?? name],
    ),
  ];
  try {
    const host = await buildHost(toolchain, signal);
    const run = toolchain.run(host);
    const describe = (assembly: string, listed: CSharpClass[], cwd: string): Promise<string> =>
      runDotnetTool(run, ['describe', ...hostArguments(assembly, listed)], cwd, signal);
    const finish = async (work: string): Promise<void> =>
      fs.writeFileSync(path.join(work, SIGNATURES), await describe(path.join(work, ASSEMBLY), scripts, work));
    // A new host may describe the same assembly differently, so its folder's name goes into the cache key, as a comment
    // in each source.
    const texts = [...sources].map(([name, { text }]) => [
      `${name}.cs`,
      `${text}// ${path.basename(path.dirname(host))}`,
    ]);
    const compilation = { output: ASSEMBLY, sources: Object.fromEntries(texts), references, finish };
    const built = scripts.length > 0 ? await compile(toolchain, compilation, signal) : undefined;
    const descriptions = [
      built ? fs.readFileSync(path.join(built.folder, SIGNATURES), 'utf8') : '',
      objects.length > 0 ? await describe('', objects, config.cwd) : '',
    ];
    const lines = descriptions.flatMap((text) => text.split('\n').filter(Boolean).map(decodeLine));
    for (const { name, external } of objects) noteFailure(external, lines, name, warn);
    const signatures = lines.filter(([, name]) => name !== '').map(signatureOf);
    const state = built ? `C# scripts: ${built.wasCached ? 'cached' : 'compiled'}` : 'Extension objects: loaded';
    return {
      status: `${state}, with ${toolchain.name}`,
      command: {
        ...run,
        args: [...run.args, 'serve', ...hostArguments(path.join(built?.folder ?? '', ASSEMBLY), classes)],
      },
      sources,
      methods: classes.flatMap(({ members, name }, index) => {
        const extentOf = methodExtents(members);
        const own = signatures.filter(({ className }) => className === name);
        return own.map((signature) => ({
          ...signature,
          extent: extentOf(signature),
          owner: all[index] as ScriptClass,
        }));
      }),
    };
  } catch (error) {
    if (!(error instanceof ToolFailure)) throw error;
    const missing = assemblies.find(({ name }) => name && error.message.includes(`${simpleName(name)}.dll`));
    throw compileProblem(error.message, sources, missing?.place ?? start);
  }
}

/** A map's list often names classes that this input never calls, so one that cannot be loaded is only a warning. */
function noteFailure(
  external: ExternalClass | undefined,
  lines: string[][],
  name: string,
  warn: DialectServices['warn'],
): void {
  const [, , cause] = lines.find(([className, method]) => className === name && method === '') ?? [];
  if (!external || cause === undefined) return;
  const advice = path.isAbsolute(external.assembly) ? '' : '. Put its .dll beside the extension XML file';
  external.failure = `the class ${external.className} cannot be loaded from ${external.assembly}: ${cause.replace(/\.$/, '')}${advice}`;
  warn(`In "extensionObjects", ${external.failure}`, external.place);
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

function signatureOf([className = '', name = '', obstacle, result, ...rest]: string[]): MethodSignature {
  const parameters = rest.flatMap((name, index) => (index % 2 ? [] : [{ name, kind: rest[index + 1] as ScriptType }]));
  return { className, name, obstacle: obstacle || undefined, result: result as ScriptType, parameters };
}

/** Turns compiler output into a problem at the first error's place. The other errors follow in its message. */
function compileProblem(output: string, sources: Map<string, GeneratedSource>, fallback: Place | undefined): Problem {
  const errors = [...output.matchAll(/^(?:.*?(\w+)\.cs\((\d+),(\d+)\): )?error (CS\d+): (.*?)\r?$/gm)].map(
    ([, name = '', line, column, code, message]) => {
      return { place: sources.get(name)?.placeAt(Number(line), Number(column)) ?? fallback, code, message };
    },
  );
  const [first, ...others] = errors;
  if (!first) return new Problem(`The C# toolchain failed: ${output}`, { place: fallback });
  const more = others.map(
    ({ place, code, message }) => `\n${place ? `${displayPlace(place)}:${place.column}: ` : ''}${code} ${message}`,
  );
  return new Problem(first.message + more.slice(0, 20).join(''), first);
}
