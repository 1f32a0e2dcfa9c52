import type { Element } from 'slimdom';
import type { Inputs } from '../../../inputs/inputs';
import { Problem } from '../../../problem';
import { baseUriAt, namespacesAt } from '../../../stylesheet/dom';
import type { Stylesheet } from '../../../stylesheet/model';
import { absoluteUri, type ElementPlace, isFileUri, uriToFile } from '../../../xml';
import { MSXSL } from '../../namespaces';
import type { Language, ScriptClass } from './model';
import { readBlock } from './script-text';

/** The script blocks of all modules, grouped by the namespace that they implement. */
export function scriptClasses({ declarations, places }: Stylesheet, inputs: Inputs): ScriptClass[] {
  const classes = new Map<string, ScriptClass>();
  const seen = new Set<Element>();
  // .NET reads a module before those that it imports, which decides the order of field initialisers.
  for (const { element, module } of declarations.toSorted((a, b) => b.precedence - a.precedence)) {
    if (element.namespaceURI !== MSXSL || element.localName !== 'script' || seen.has(element)) continue;
    seen.add(element);
    const place = places.get(element) as ElementPlace;
    const language = languageOf(element, place);
    const prefix = element.getAttribute('implements-prefix')?.trim() ?? '';
    const uri = prefix && namespacesAt(element)[prefix];
    if (!uri) throw new Problem('msxsl:script needs an implements-prefix that is a declared prefix.', { place });

    const name = `Script${classes.size + 1}`;
    const owner = classes.get(uri) ?? { name, uri, prefix, language, blocks: [], usings: [], assemblies: [] };
    if (owner.language !== language) {
      throw new Problem(`All script blocks for the namespace ${uri} must use the same language.`, { place });
    }
    classes.set(uri, owner);
    owner.blocks.push(readBlock(element, place, inputs));
    for (const child of element.children) addSetting(owner, child, places.get(child) as ElementPlace, module.uri);
  }
  return [...classes.values()];
}

function languageOf(script: Element, place: ElementPlace): Language {
  const written = script.getAttribute('language')?.trim() ?? 'JScript';
  if (/^(c#|cs|csharp)$/i.test(written)) return 'csharp';
  if (/^(js|jscript|javascript)$/i.test(written)) return 'jscript';
  const name = /^(vb|vbs|vbscript|visual ?basic)$/i.test(written) ? 'Visual Basic' : `The language "${written}"`;
  throw new Problem(`${name} is not supported in msxsl:script. C#, JScript and JavaScript are.`, { place });
}

function addSetting(owner: ScriptClass, child: Element, place: ElementPlace, moduleUri: string): void {
  const kind = child.namespaceURI === MSXSL ? child.localName : '';
  const [namespace, name, href] = ['namespace', 'name', 'href'].map((each) => child.getAttribute(each)?.trim());
  if (kind === 'using' && namespace) owner.usings.push({ namespace, place });
  else if (kind === 'assembly' && name && !href) owner.assemblies.push({ name, place });
  else if (kind === 'assembly' && href && !name) {
    const uri = absoluteUri(href, baseUriAt(child, moduleUri));
    if (!isFileUri(uri)) throw new Problem(`An assembly must be a local file, which ${href} is not.`, { place });
    owner.assemblies.push({ file: uriToFile(uri), place });
  } else {
    const allowed = 'msxsl:using with a namespace, and msxsl:assembly with either a name or an href';
    throw new Problem(`Beside code, msxsl:script may hold only ${allowed}. Put code with "<" in CDATA.`, { place });
  }
}
