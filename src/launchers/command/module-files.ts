import path from 'node:path';
import type { Element } from 'slimdom';
import { isFile } from '../../files';
import { Problem } from '../../problem';
import { isSameElement } from '../../program/given-module';
import { fileKey, fileToUri, isFileUri, uriToFile, type XmlLoader } from '../../xml';
import type { CompiledPackage, Offered } from './offered';

export const STYLESHEET_FILE = /\.xslt?$/i;

/** Matches the folders into which Maven, Gradle and their kin copy a project's resources. */
const RESOURCE_OUTPUT = /[\\/]((test-)?classes|build[\\/]resources|out[\\/](production|test))[\\/]/;

export function fileOf(uri: string | undefined): string | undefined {
  return uri && isFileUri(uri) ? uriToFile(uri) : undefined;
}

/**
 * Finds the user's own file for a module that the build reads from a jar, a stream or a copy among its classes. That is
 * a file with a breakpoint, the same name and the same content.
 */
export class ModuleFiles {
  private readonly verdicts = new WeakMap<object, Map<string, boolean>>();

  constructor(private readonly loader: XmlLoader) {}

  /** For each module of a package, the one of `files` that it is a copy of, if any. */
  async originalsOf(compiled: CompiledPackage, held: Offered, files: string[]): Promise<(string | undefined)[]> {
    const found: (string | undefined)[] = [];
    for (const [index, module] of compiled.modules.entries()) {
      const verdicts = this.verdicts.get(module) ?? new Map<string, boolean>();
      this.verdicts.set(module, verdicts);
      const candidates = candidatesFor(module.systemId, files);
      for (const file of candidates.filter((each) => !verdicts.has(each))) {
        verdicts.set(file, this.holds(file, (await held.textsOf(compiled))[index]?.text ?? ''));
      }
      found.push(candidates.find((file) => verdicts.get(file)));
    }
    return found;
  }

  private holds(file: string, content: string): boolean {
    try {
      const uri = fileToUri(file);
      const [own, given] = [undefined, { content, file }].map(
        (text) => this.loader.loadTree(uri, text).document.documentElement as Element,
      ) as [Element, Element];
      const words = (root: Element): string => (root.textContent ?? '').replace(/\s+/g, '');
      return isSameElement(own, given) && words(own) === words(given);
    } catch (error) {
      if (error instanceof Problem) return false;
      throw error;
    }
  }
}

function candidatesFor(systemId: string | undefined, files: string[]): string[] {
  // A URI such as `classpath:main.xsl` has no slash before its name.
  const name = systemId?.split(/[/\\:]/).at(-1) ?? '';
  const named = files.filter((file) =>
    STYLESHEET_FILE.test(name)
      ? [path.basename(file), encodeURI(path.basename(file))].includes(name)
      : STYLESHEET_FILE.test(file),
  );
  const own = fileOf(systemId);
  if (named.length === 0 || !own || !isFile(own)) return named;
  return RESOURCE_OUTPUT.test(own) && !named.some((file) => fileKey(file) === fileKey(own)) ? named : [];
}
