import fs from 'node:fs';
import path from 'node:path';
import { Cache } from '../../../cache/cache';
import { hashOf } from '../../../cache/hash';
import { entriesOf, findOnPath, isFile } from '../../../files';
import { packagePath } from '../../../package-path';
import { OFFERS_VARIABLE } from './offer';

const ownPath = (...segments: string[]): string => packagePath('src', 'launchers', 'command', 'recorders', ...segments);

/** An environment in which Python, Node and `xsltproc` report to the folder. The user's own settings come after ours. */
export async function withRecorders(env: NodeJS.ProcessEnv, folder: string): Promise<NodeJS.ProcessEnv> {
  const before = (name: string, ours: string): string => [ours, env[name]].filter(Boolean).join(path.delimiter);
  // Python writes its compiled files beside the sources, which it must not do in our package.
  const python = path.join(folder, 'python');
  fs.mkdirSync(python);
  for (const file of entriesOf(ownPath('python')).filter(isFile))
    fs.copyFileSync(file, path.join(python, path.basename(file)));
  const preload = packagePath('dist', 'launchers', 'command', 'recorders', 'node', 'preload.js');
  const hasXsltproc = process.platform !== 'win32' && findOnPath('xsltproc', env.PATH) !== undefined;
  return {
    ...env,
    [OFFERS_VARIABLE]: folder,
    PYTHONPATH: before('PYTHONPATH', python),
    NODE_OPTIONS: `${env.NODE_OPTIONS ?? ''} --require "${preload.replace(/["\\]/g, '\\$&')}"`.trim(),
    ...(hasXsltproc && { PATH: before('PATH', await standInFolder()) }),
  };
}

/** The stand-in is in the cache, and works without us too, as `configure` may write its path into a Makefile. */
async function standInFolder(): Promise<string> {
  const script = fs.readFileSync(ownPath('xsltproc.sh'), 'utf8');
  const { folder } = await new Cache().folder('agent', hashOf(script), async (empty) =>
    fs.writeFileSync(path.join(empty, 'xsltproc'), script, { mode: 0o755 }),
  );
  return folder;
}
