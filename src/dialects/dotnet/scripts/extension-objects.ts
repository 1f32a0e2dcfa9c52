import path from 'node:path';
import { entriesOf } from '../../../files';
import type { LaunchConfig } from '../../../launch/config';
import { Problem } from '../../../problem';
import { elementsIn } from '../../../stylesheet/dom';
import { fileToUri, XmlLoader } from '../../../xml';
import type { ExternalClass, ScriptClass } from './model';

/** The launch's extension objects, as classes without script blocks. Throws a `Problem`. */
export function extensionClasses(config: LaunchConfig): ScriptClass[] {
  const { extensionObjects = {} } = config;
  const entries: [string, ExternalClass][] =
    typeof extensionObjects === 'string'
      ? readExtensionXml(extensionObjects, config)
      : Object.entries(extensionObjects).map(([uri, each]) => [
          uri,
          { assembly: each.assembly, className: each.class },
        ]);
  return entries.map(([uri, external], index) => {
    const name = `Object${index + 1}`;
    return { name, uri, prefix: '', language: 'csharp', blocks: [], usings: [], assemblies: [], external };
  });
}

/** Reads the file that BizTalk's mapper writes beside a map, and that "Custom Extension XML" names. */
function readExtensionXml(file: string, config: LaunchConfig): [string, ExternalClass][] {
  const tree = new XmlLoader().loadTree(fileToUri(file));
  const [root, ...elements] = elementsIn(
    tree.document.documentElement as NonNullable<typeof tree.document.documentElement>,
  );
  if (root?.localName !== 'ExtensionObjects') {
    const message = 'The root of the file in "extensionObjects" must be <ExtensionObjects>';
    throw new Problem(message, { place: root && tree.placeOf(root), blame: 'configuration' });
  }
  const folders = [path.dirname(file), path.dirname(config.stylesheet ?? file), config.cwd];
  return elements
    .filter(({ localName }) => localName === 'ExtensionObject')
    .map((element) => {
      const place = tree.placeOf(element);
      const required = (name: string): string => {
        const value = element.getAttribute(name)?.trim();
        if (value) return value;
        throw new Problem(`<ExtensionObject> lacks its "${name}" attribute`, { place, blame: 'configuration' });
      };
      const assembly = findAssembly(required('AssemblyName'), folders);
      return [required('Namespace'), { assembly, className: required('ClassName'), place }];
    });
}

/** The file of an assembly, where a project or its build would have it. Otherwise the name, for the runtime to find. */
function findAssembly(fullName: string, folders: string[]): string {
  const wanted = `${fullName.replace(/,.*|\.dll$/is, '').trim()}.dll`.toLowerCase();
  const places = folders.flatMap((folder) =>
    ['.', 'bin', 'bin/Debug', 'bin/Release', 'lib'].map((below) => path.join(folder, below)),
  );
  return places.flatMap(entriesOf).find((each) => path.basename(each).toLowerCase() === wanted) ?? fullName;
}
