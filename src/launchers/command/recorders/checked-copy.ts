import path from 'node:path';
import type { LaunchConfig } from '../../../launch/config';
import type { Place } from '../../../problem';
import { generatedFileFor, keepGivenModule } from '../../../program/given-module';
import type { PlaceLink } from '../../../program/places';
import { WholeRun } from '../../../questions/whole-run/whole-run';
import type { Original, Transformation } from '../../../transformation/transformation';
import { IN_MEMORY } from '../../../xml/catalog/redirections';
import { fileToUri, isFileUri, uriToFile } from '../../../xml/paths';
import { readBytes } from '../../../xml/read-bytes';
import type { EngineChoice } from '../../engines';
import { prepare } from '../../prepare/prepare';
import { fileOf, STYLESHEET_FILE } from '../module-files';
import type { CopyServices } from '../offered';
import { compareWithBuild } from './compare-results';
import type { Offer } from './offer';
import type { OfferedInputs } from './offered-inputs';
import type { WalkedModule } from './offered-modules';
import { PROCESSORS } from './processors';

/**
 * The copy of a transformation that another processor has run. It is a launch on that processor's inputs, in its dialect,
 * and has run once unseen, to be checked against the real result. `files` are the user's own for the modules.
 */
export async function checkedCopy(
  offer: Offer,
  offered: OfferedInputs,
  modules: WalkedModule[],
  original: Original,
  { config: launch, host, sourceMap, files }: CopyServices & { files: (string | undefined)[] },
): Promise<Transformation> {
  const { inputs, inMemory, stylesheet, source, params, catalogs } = offered;
  for (const uri of [stylesheet, source ?? stylesheet]) if (!isFileUri(uri)) readBytes(inputs, uri);
  for (const [index, { uri, systemId, text }] of modules.entries()) {
    const file = files[index];
    if (file || inMemory.has(uri)) keepGivenModule(inputs, uri, text, file ? fileToUri(file) : (systemId ?? ''));
  }
  host.link(new InMemoryDocuments(inMemory));
  const { title, dialect, engine } = PROCESSORS[offer.processor];
  const output = offer.output && offered.absolute(offer.output);
  const config: LaunchConfig = {
    ...launch,
    ...{ command: undefined, params, catalogs, cwd: offer.cwd, xinclude: offer.xinclude ?? false },
    ...{ initialTemplate: offer.initialTemplate, initialMode: offer.initialMode },
    stylesheet: uriToFile(stylesheet),
    xml: source && uriToFile(source),
    output: fileOf(output),
    dialect: launch.dialect === 'auto' ? dialect : launch.dialect,
    engine: launch.engine === 'auto' ? 'fastest' : launch.engine,
  };
  const fallback = async (): Promise<EngineChoice> => ({ name: 'saxonjs', reason: 'Java cannot be used' });
  const choice =
    engine && launch.engine === 'auto'
      ? { name: engine, reason: `it is nearest to ${title}`, classpath: launch.classpath, fallback }
      : undefined;
  // The build has given its own warnings.
  const quiet = { ...host, log: host.trace, warn: host.trace };
  const copy = await prepare({ config, inputs, sourceMap, original, engine: choice, userParams: {} }, quiet);
  if (offer.error !== undefined) return copy;

  const { results, problem } = await WholeRun.of(copy, host.signal);
  const hasAny = (pattern: RegExp): boolean => modules.some(({ text }) => pattern.test(text));
  const leeway = { isIndented: hasAny(/\bindent\s*=\s*["'](?!no)/), hasIds: hasAny(/generate-id/) };
  const { checked, difference } = problem
    ? { checked: 0, difference: `it fails with ${problem.code ?? 'the error'} ${problem.message}` }
    : compareWithBuild(results, offer, leeway);
  if (difference) {
    original.caveat = `The copy of ${original.name} differs from the run of ${title}, so its values may not be the build's: ${difference}`;
    host.warn(original.caveat, problem?.place);
  } else if (checked > 0)
    host.log(`The copy gives the same ${checked > 1 ? `${checked} results` : 'result'} as ${title}`);
  else host.warn(`The copy of ${original.name} is not checked, as the result of ${title} cannot be had from this call`);
  return copy;
}

/** The link that shows a document which is in no file as generated text. */
class InMemoryDocuments implements PlaceLink {
  private readonly documents: { file: string; shown: string; text: string }[];

  constructor(inMemory: OfferedInputs['inMemory']) {
    this.documents = [...inMemory].map(([uri, { text }]) => {
      const file = uriToFile(uri);
      return { file, shown: generatedFileFor(text, path.basename(file).replace(` ${IN_MEMORY}`, '')), text };
    });
  }

  outward(place: Place): Place {
    return { ...place, file: this.documents.find(({ file }) => file === place.file)?.shown ?? place.file };
  }

  inward(place: Place): Place {
    // A module is shown under such a name by the program itself.
    if (STYLESHEET_FILE.test(place.file.replace(/@\w+$/, ''))) return place;
    return { ...place, file: this.documents.find(({ shown }) => shown === place.file)?.file ?? place.file };
  }

  textOf(file: string): string | undefined {
    return this.documents.find(({ shown }) => shown === file)?.text;
  }
}
