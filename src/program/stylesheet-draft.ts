import fs from 'node:fs';
import type { Element } from 'slimdom';
import type { Engine } from '../engine/engine';
import { type ModuleText, OWN_MODULES } from '../engine/engine';
import type { Notation } from '../engine/runtime/notation';
import { DBG } from '../engine/runtime/vocabulary';
import { foldForSpeed, foldProbes } from '../instrument/fold';
import { instrument } from '../instrument/instrument';
import { RUNTIME_URI } from '../instrument/join-runtime';
import type { ProbeTable } from '../instrument/probe-table';
import { packagePath } from '../package-path';
import { createXslt, declareNamespace, elementsIn } from '../stylesheet/dom';
import type { Stylesheet } from '../stylesheet/model';
import { mainModules, packageName } from '../stylesheet/packages';
import type { Rewrite } from '../stylesheet/rewrite';
import { OWN_NAMESPACES } from '../stylesheet/rewrite';
import { serializeModule } from '../stylesheet/serialize';
import { outlineOf } from './outline';
import type { Program } from './program';

/**
 * Prepares a stylesheet for the engine: rewrites it, adds probes, and gives its texts. It changes the trees in place.
 */
export class StylesheetDraft {
  table: ProbeTable = { probes: [], scopes: [], declarations: [], contexts: [], globals: [], packages: [] };
  notation: Notation;
  /** Whether the time to compile it is likely to outweigh the time to run it. */
  readonly isLarge: boolean;
  /** The number of elements, as written. */
  readonly size: number;
  private readonly libraries = new Map<string, string>();

  constructor(
    readonly stylesheet: Stylesheet,
    engine: Pick<Engine, 'notation'>,
    private readonly rewrites: Rewrite[],
    readonly isPass = false,
    private readonly edit?: (draft: StylesheetDraft) => void,
  ) {
    const addLibrary = (...path: string[]): void => this.include(...path);
    this.size = stylesheet.modules.reduce((count, { root }) => count + elementsIn(root).length, 0);
    this.isLarge = this.size > 1000;
    this.notation = engine.notation(this);
    for (const rewrite of rewrites) rewrite.stylesheet?.(stylesheet, { addLibrary });
    for (const { root } of mainModules(stylesheet).slice(1)) keepOursPrivate(root);
  }

  addProbes(notation = this.notation): this {
    const isPureFunction = (name: string): boolean => this.rewrites.some((each) => each.isPureFunction?.(name));
    this.notation = notation;
    this.table = instrument(this.stylesheet, { notation, isPureFunction, isPass: this.isPass });
    if (notation.library) this.include('engine', 'runtime', notation.library);
    if (this.isPass || this.table.startsPasses) this.include('engine', 'runtime', 'passes.xsl');
    this.libraries.set(RUNTIME_URI, packagePath('src', 'engine', 'runtime', 'runtime.xsl'));
    this.edit?.(this);
    return this;
  }

  /** Makes the probes cheaper to compile or to run, where their notation allows that. */
  foldProbes(): this {
    if (this.notation.folds === 'everywhere') foldProbes(this.stylesheet);
    if (this.notation.folds === 'for speed') foldForSpeed(this.stylesheet);
    return this;
  }

  program(): Program {
    return { outline: outlineOf(this.stylesheet), table: this.table };
  }

  /** The texts to compile, with the elements on the lines of `places`. */
  readonly texts = (places = this.stylesheet.places): ModuleText[] => {
    const { modules } = this.stylesheet;
    const usedPackages = mainModules(this.stylesheet).slice(1);
    const own = modules.map((module): ModuleText => {
      const { uri, root } = module;
      const text = serializeModule(root, places);
      if (!usedPackages.includes(module)) return { uri, text };
      return { uri, text, package: { name: packageName(root), version: root.getAttribute('package-version') ?? '1' } };
    });
    return [...own, ...this.libraryTexts()];
  };

  libraryTexts(): ModuleText[] {
    return [...this.libraries].map(([uri, file]) => ({ uri, text: fs.readFileSync(file, 'utf8') }));
  }

  /** Adds one of our XSLT modules, by its path under `src`. It gets no probes. */
  addLibrary(...path: string[]): string {
    const uri = OWN_MODULES + path.join('/');
    this.libraries.set(uri, packagePath('src', ...path));
    return uri;
  }

  /** Like `addLibrary`, and includes it in each package. */
  include(...path: string[]): void {
    const count = this.libraries.size;
    const href = this.addLibrary(...path);
    if (this.libraries.size === count) return;
    for (const { root } of mainModules(this.stylesheet)) root.append(createXslt(root, 'include', { href }));
  }
}

/** Every package gets declarations of ours under the same names, which would clash if an `xsl:expose` let them out. */
function keepOursPrivate(root: Element): void {
  for (const namespace of [DBG, `${OWN_NAMESPACES}exslt`]) {
    const expose = createXslt(root, 'expose', { component: '*', names: 'ours:*', visibility: 'private' });
    declareNamespace(expose, 'ours', namespace);
    root.append(expose);
  }
}
