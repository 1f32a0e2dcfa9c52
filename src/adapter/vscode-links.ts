import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { isInside } from '../files';
import type { VsCodeHints } from './custom-messages';

/** VS Code's console ends a path at any other character. */
const LINKABLE = /^([a-z]:)?[\w./\\-]*$/i;

/**
 * Spells a path so that VS Code's console links it to the right file. That takes a path for relative only if it starts with
 * a dot, and in a remote window looks for an absolute one on the wrong machine.
 */
export function linkablePath(file: string, { workspaceFolder, isRemote }: VsCodeHints): string {
  const relative =
    workspaceFolder && (isRemote || isInside(file, workspaceFolder)) && path.relative(workspaceFolder, file);
  if (relative && !path.isAbsolute(relative) && LINKABLE.test(relative))
    return `./${relative.replaceAll(path.sep, '/')}`;
  return LINKABLE.test(file) ? file : pathToFileURL(file).href;
}
