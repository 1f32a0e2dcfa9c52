/** What the built-in rule does with an item of this kind (XSLT 3.0, 6.7). */
export function builtInAction(onNoMatch: string | undefined, kind: string): string {
  const isElement = kind === 'element';
  const isParent = isElement || kind === 'document-node';
  const toChildren = `applies templates to its ${isElement && onNoMatch?.startsWith('shallow') ? 'attributes and ' : ''}children`;
  if (onNoMatch === 'fail') return 'fails with XTDE0555';
  if (onNoMatch === 'deep-copy') return 'copies it whole';
  if (kind === 'array' && onNoMatch !== 'deep-skip') return 'applies templates to its members';
  if (onNoMatch === 'shallow-copy') return isParent ? `copies it and ${toChildren}` : 'copies it';
  if (isParent && !(isElement && onNoMatch === 'deep-skip')) return toChildren;
  const hasText = kind === 'text' || kind === 'attribute' || kind.startsWith('xs:');
  return hasText && !onNoMatch?.endsWith('skip') ? 'writes its text' : 'skips it';
}
