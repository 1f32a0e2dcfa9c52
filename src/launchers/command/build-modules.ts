import type { Inputs } from '../../inputs/inputs';
import { Tokens } from '../../inputs/tokens';
import type { CopiedModule } from './copied-loader';
import type { Held } from './held';
import type { CompiledPackage } from './offered';

/** Puts the modules of the original's packages among the inputs. `filesOf` gives the user's files to show them in. */
export async function noteModules(
  held: Held,
  inputs: Inputs,
  filesOf: (compiled: CompiledPackage) => Promise<(string | undefined)[]>,
): Promise<void> {
  for (const [number, compiled] of held.packages.entries()) {
    if (inputs.find(Tokens.of('package', number))) continue;
    const [files, texts] = [await filesOf(compiled), await held.textsOf(compiled)];
    for (const [index, { text }] of texts.entries()) inputs.keep(Tokens.of('module', number, index), Buffer.from(text));
    const modules = compiled.modules.map((module, index) => ({
      ...module,
      systemId: texts[index]?.systemId,
      file: files[index],
    }));
    const role = number === 0 ? 'main' : held.usedPackages.includes(compiled) ? 'used' : 'pass';
    inputs.keep(Tokens.of('package', number), Tokens.of(role, JSON.stringify(modules)));
  }
}

/** The packages that `noteModules` has put among the inputs, the stylesheet's own first. */
export function packagesAmong(inputs: Inputs): { role: string; modules: CopiedModule[] }[] {
  const packages: ReturnType<typeof packagesAmong> = [];
  for (let number = 0; ; number++) {
    const [role, json = ''] = new Tokens(String(inputs.find(Tokens.of('package', number)) ?? '')).rest();
    if (!role) return packages;
    const textOf = (index: number): string => String(inputs.find(Tokens.of('module', number, index)));
    const modules = (JSON.parse(json) as CopiedModule[]).map((module, index) => ({ ...module, text: textOf(index) }));
    packages.push({ role, modules });
  }
}
