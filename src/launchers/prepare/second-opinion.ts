import { Problem } from '../../problem';
import { StaticError } from '../../program/compiler';
import { codeOf, xpathIn } from '../../stylesheet/expressions';
import { type EngineChoice, isEngineOpen } from '../engines';
import type { LauncherServices } from '../launcher';
import type { ProgramLoader } from './program-loader';

/** The errors for a name that is not declared, and for misplaced markup. SaxonJS is right about those that it places. */
const TRUSTED = [
  'XPST0008',
  'XPST0017',
  'XPST0081',
  'XTSE0010',
  'XTSE0090',
  'XTSE0165',
  'XTSE0280',
  'XTSE0650',
  'XTSE0710',
];

/**
 * SaxonJS refuses some valid stylesheets. Where the launch leaves the engine open, Saxon on Java is then tried. If that
 * is not there, or refuses too, `error` is thrown and nothing of the attempt shows.
 */
export async function retryOnJava<Prepared>(
  error: unknown,
  loader: ProgramLoader,
  prepare: (choice: EngineChoice, host: LauncherServices) => Promise<Prepared>,
): Promise<Prepared> {
  const { config, choice, host } = loader.context;
  if (!isEngineOpen(config) || choice.name !== 'saxonjs' || !(await isDoubtful(error, loader))) throw error;
  let heldBack: (() => void)[] | undefined = [];
  const later =
    <Args extends unknown[]>(say: (...args: Args) => void) =>
    (...args: Args): void =>
      heldBack ? void heldBack.push(() => say(...args)) : say(...args);
  const quiet = { ...host, log: later(host.log), read: later(host.read), warn: later(host.warn) };
  const reason = `SaxonJS refuses this valid stylesheet: ${(error as Problem).describe(config.cwd)}`;
  const prepared = await prepare({ name: 'saxon-java', reason }, quiet).catch((second: unknown) => {
    throw second instanceof Problem ? error : second;
  });
  for (const say of heldBack) say();
  heldBack = undefined;
  return prepared;
}

async function isDoubtful(error: unknown, { compiler }: ProgramLoader): Promise<boolean> {
  if (!(error instanceof StaticError)) return false;
  if (error.code !== 'XPST0003') return !(error.place && TRUSTED.includes(error.code ?? ''));
  // Our own parser is the second opinion on syntax.
  const { modules } = await compiler.load().catch(() => ({ modules: [] }));
  return modules
    .flatMap(({ root }) => codeOf(root).flatMap(xpathIn))
    .every(({ trees, syntax }) => trees.length > 0 || syntax === 'template');
}
