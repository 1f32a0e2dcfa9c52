import path from 'node:path';
import { isFile, textOf } from '../../files';
import type { LaunchConfig } from '../../launch/config';

/** The parameter by which the stylesheets of DITA-OT 1.x find the list of keys that preprocessing writes. */
export const KEY_LIST_PARAM = 'KEYREF-FILE';

const DECLARATION = /<[\w.-]+:(?:param|variable)\s[^>]*?\bname\s*=\s*["']KEYREF-FILE["'][^>]*>/g;
const TOOLKIT_DEFAULT = /concat\(\$WORKDIR,\s*\$PATH2PROJ,\s*(?:'|&apos;)keydef\.xml(?:'|&apos;)\)/;

/**
 * Whether the stylesheet would look for the toolkit's list of keys where there is none. It would not if the user has
 * chosen the list, through the launch's parameters or by declaring the parameter with another default.
 */
export function lacksKeyList(modules: string[], params: LaunchConfig['params']): boolean {
  const given = Object.keys(params).map((name) => name.replace(/^Q?\{\}/, ''));
  if ([KEY_LIST_PARAM, 'WORKDIR', 'PATH2PROJ'].some((name) => given.includes(name))) return false;
  const declarations = modules.flatMap((file) =>
    (
      textOf(file)
        .replace(/<!--.*?-->/gs, '')
        .match(DECLARATION) ?? []
    ).map((tag) => ({ file, tag })),
  );
  return (
    declarations.length > 0 &&
    declarations.every(
      ({ file, tag }) => TOOLKIT_DEFAULT.test(tag) && !isFile(path.join(path.dirname(file), 'keydef.xml')),
    )
  );
}
