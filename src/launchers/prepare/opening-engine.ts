import type { Inputs } from '../../inputs/inputs';
import type { LaunchConfig } from '../../launch/config';
import { Problem, unlessProblem } from '../../problem';
import { elementsIn, moduleHrefs } from '../../stylesheet/dom';
import { fileToUri, XmlLoader } from '../../xml';
import {
  chooseEngine,
  type EngineChoice,
  hasLargeSource,
  isEngineOpen,
  LONG_COMPILE_ELEMENTS,
  needsJava,
} from '../engines';
import type { LauncherServices } from '../launcher';

/** The functions in these namespaces are SaxonJS's own. */
const SAXONJS_NAMESPACES = ['http://saxonica.com/ns/interactiveXSLT', 'http://saxonica.com/ns/globalJS'];

/** The engine on which a launch opens. Where Java is our choice, SaxonJS is its fallback. Throws a `Problem`. */
export function openingEngine(
  config: LaunchConfig,
  inputs: Inputs,
  toolkit: string[] | undefined,
  host: LauncherServices,
): EngineChoice {
  const usual = chooseEngine(config, toolkit);
  const choice = config.engine === 'fastest' && usual.name === 'saxonjs' ? fastestFor(config, inputs) : usual;
  if (choice.name !== 'saxon-java' || !isEngineOpen(config) || needsJava(config)) return choice;
  const fallback = async (error: unknown): Promise<EngineChoice> => {
    const { JavaUnusable } = await import('../../engine/java/find-java.js');
    // A fault in the user's own classpath is theirs to mend.
    if (!(error instanceof (config.classpath.length > 0 ? JavaUnusable : Problem))) throw error;
    if (choice === usual) host.warn(`SaxonJS runs this, and can give other answers than your Saxon. ${error.message}`);
    else host.log(`Java would be faster. ${error.message}`);
    return { name: 'saxonjs', reason: 'Java cannot be used' };
  };
  return { ...choice, fallback };
}

/** It goes by the inputs alone, so that the state of a cache never changes which engine answers. */
function fastestFor(config: LaunchConfig, inputs: Inputs): EngineChoice {
  const { elements, isForSaxonJs } = survey(config, inputs.aside());
  if (isForSaxonJs) return { name: 'saxonjs', reason: 'the stylesheet declares one of its namespaces' };
  const saxonOptions = { initializers: [], isLongRun: hasLargeSource(config) };
  if (elements >= LONG_COMPILE_ELEMENTS)
    return { name: 'saxon-java', reason: 'it is faster for so large a stylesheet', saxonOptions };
  if (saxonOptions.isLongRun) return { name: 'saxon-java', reason: 'it is faster for so large a source', saxonOptions };
  return { name: 'saxonjs', reason: 'it is fastest for so small a job' };
}

/** Reads modules until they are known to be many. It needs no engine, as it ignores `use-when`. Faults are left to the launch. */
function survey({ stylesheet, catalogs }: LaunchConfig, inputs: Inputs): { elements: number; isForSaxonJs: boolean } {
  const found = { elements: 0, isForSaxonJs: false };
  const uris = new Set([fileToUri(stylesheet as string)]);
  let loader: XmlLoader | undefined;
  for (const uri of uris) {
    if (found.elements >= LONG_COMPILE_ELEMENTS) break;
    try {
      loader ??= new XmlLoader({ catalogs, inputs });
      const root = loader.loadTree(uri).document.documentElement;
      if (!root) continue;
      found.elements += elementsIn(root).length;
      found.isForSaxonJs ||= root.attributes.some(({ value }) => SAXONJS_NAMESPACES.includes(value));
      for (const href of moduleHrefs(root, uri)) uris.add(loader.resolve(href, uri));
    } catch (error) {
      unlessProblem(error);
    }
  }
  return found;
}
