import path from 'node:path';
import type { Element } from 'slimdom';
import { foldersUpFrom, isFile } from '../../files';
import { fileKey } from '../../xml';
import type { Toolkit } from './toolkit';
import { readToolkitXml } from './toolkit-files';

/** Explains why the run of `stylesheet` does not load `file`, if the reason lies in how DITA-OT installs plug-ins. */
export function explainUnloaded(file: string, toolkit: Toolkit, stylesheet: string): string | undefined {
  const generated = file.replace(/_template(\.xslt?)$/, '$1');
  const template =
    generated === file
      ? undefined
      : `${path.basename(file)} never runs: installing plug-ins generates ${path.basename(generated)} from it. Set the breakpoint there.`;
  const folder = foldersUpFrom(path.dirname(file)).find((candidate) => isFile(path.join(candidate, 'plugin.xml')));
  const plugin = folder ? readPlugin(folder) : undefined;
  const id = plugin?.getAttribute('id');
  if (template || !folder || !plugin || !id) return template;

  const installed = toolkit.plugins.get(id);
  if (!installed) {
    const install = toolkit.command ? 'dita install' : 'ant -f integrator.xml';
    return `The plug-in ${id} is not installed in ${toolkit.home}. Put it in the plugins folder there and run "${install}".`;
  }
  const relative = path.relative(folder, file);
  if (fileKey(installed) !== fileKey(folder)) {
    return `The toolkit runs its own copy of the plug-in ${id}. Set the breakpoint in ${path.join(installed, relative)}.`;
  }
  const extensions = plugin
    .getElementsByTagName('feature')
    .filter(
      (feature) => path.normalize(feature.getAttribute('file') ?? feature.getAttribute('value') ?? '') === relative,
    )
    .map((feature) => feature.getAttribute('extension'));
  if (extensions.length === 0) return undefined;
  return (
    `The plug-in ${id} adds this file to ${extensions.join(' and ')}, but ${path.basename(stylesheet)} does not import it. ` +
    'Either that extension point is for another transtype or step, or the plug-in has changed since it was installed.'
  );
}

function readPlugin(folder: string): Element | undefined {
  try {
    return readToolkitXml(path.join(folder, 'plugin.xml')).documentElement ?? undefined;
  } catch {
    return undefined;
  }
}
