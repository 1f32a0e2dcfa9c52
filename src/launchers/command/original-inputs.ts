import type { Inputs } from '../../inputs/inputs';
import { Tokens } from '../../inputs/tokens';
import { Problem } from '../../problem';
import type { CopiedModule } from './copied-loader';
import type { CompiledPackage, Held } from './held';

/** The questions whose answer can still change while the original runs, and how it says that it has none yet. */
const NOTHING_YET: Record<string, string> = { answers: '', text: '', document: Tokens.of('unknown') };

/**
 * Answers a question of the Java host about an original. Each answer is kept among the inputs, so a recording serves as
 * well as the held original does. Rejects with a `Problem` whose message completes "…, because".
 */
export async function askOriginal(question: string, inputs: Inputs, held: Held | undefined): Promise<string> {
  const [kind = '', subject, number] = new Tokens(question).rest();
  if (kind === 'call' && !held) throw new Problem('a recording has no extension function to call');
  if (kind === 'call') return (held as Held).ask(question);
  const nothing = NOTHING_YET[kind];
  if (nothing === undefined) return inputs.onceFetched(question, () => (held as Held).ask(question));

  // Each pass has its own tree for a URI, which the next document number picks. Another program counts otherwise.
  const general = Tokens.of(kind, subject);
  const exact = kind === 'document' ? Tokens.of(kind, subject, number) : general;
  const answer = String(inputs.find(exact) ?? (held ? await held.ask(question) : (inputs.find(general) ?? nothing)));
  if (held && answer !== nothing) for (const each of [exact, general]) inputs.once(each, () => answer);
  return answer;
}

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
