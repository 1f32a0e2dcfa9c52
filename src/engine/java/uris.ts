/** Spells a file URI as Java does, `file:/path`. The spelling shows in `base-uri()` and the like. */
export const javaUri = (uri: string): string => uri.replace(/^file:\/\/\/(?!\/)/, 'file:/');

export const ownUri = (uri: string): string => uri.replace(/^file:\/(?!\/)/, 'file:///');
