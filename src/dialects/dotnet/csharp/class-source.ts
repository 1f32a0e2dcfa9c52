import { GeneratedSource, standingFor } from '../scripts/generated-source';
import type { ScriptBlock } from '../scripts/model';
import type { CSharpClass } from './loose-code';

const DEFAULT_IMPORTS = [
  'System',
  'System.Collections',
  'System.Text',
  'System.Text.RegularExpressions',
  'System.Xml',
  'System.Xml.Xsl',
  'System.Xml.XPath',
];

/**
 * The C# class around the script blocks of one XML namespace. It is declared in the namespace that .NET uses for
 * scripts, where `IO.File` means `System.IO.File`.
 */
export function classSource({ name, blocks, usings, declaredName }: CSharpClass): GeneratedSource {
  const start = (blocks[0] as ScriptBlock).placeAt(0);
  const last = blocks.at(-1) as ScriptBlock;
  const imports = [...DEFAULT_IMPORTS.map((namespace) => ({ namespace, place: start })), ...usings];
  const distinct = new Map(imports.map(({ namespace, place }) => [namespace, place]));
  return new GeneratedSource([
    standingFor(start, 'namespace System.Xml.Xsl.CompiledQuery {'),
    ...[...distinct].map(([namespace, place]) => standingFor(place, `using ${namespace};`)),
    standingFor(start, declaredName ? '' : `public class ${name} {`),
    ...blocks,
    standingFor(last.placeAt(last.text.length), declaredName ? '}' : '}}'),
  ]);
}
