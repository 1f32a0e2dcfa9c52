const IS_WINDOWS = process.platform === 'win32';

/**
 * Spells a file URI as Java does: `file:/path`, or `file:////server/path` on a Windows share. The spelling shows in
 * `base-uri()` and the like.
 */
export function javaUri(uri: string): string {
  const isOnShare = IS_WINDOWS && /^file:\/\/(?!\/)/.test(uri);
  return isOnShare ? uri.replace('//', '////') : uri.replace(/^file:\/\/\/(?!\/)/, 'file:/');
}

export function ownUri(uri: string): string {
  const isOnShare = IS_WINDOWS && uri.startsWith('file:////');
  return isOnShare ? uri.replace('////', '//') : uri.replace(/^file:\/(?!\/)/, 'file:///');
}
