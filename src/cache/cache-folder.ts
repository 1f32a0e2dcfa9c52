import os from 'node:os';
import path from 'node:path';

/** The folder for one kind of disposable data, such as `compiled`. It may not exist yet. */
export function cacheFolder(kind: string): string {
  return path.resolve(process.env.XSLT_DAP_CACHE || path.join(userCacheFolder(), 'xslt-dap'), kind);
}

function userCacheFolder(): string {
  if (process.platform === 'win32') return process.env.LOCALAPPDATA || path.join(os.homedir(), 'AppData', 'Local');
  if (process.platform === 'darwin') return path.join(os.homedir(), 'Library', 'Caches');
  return process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache');
}
