import path from 'node:path';
import * as vscode from 'vscode';
import { foldersUpFrom, textOf } from '../../files';
import { Inputs } from '../../inputs/inputs';
import { deltaXmlSettings } from '../../launch/setups/deltaxml';
import { withoutEmpty } from '../../launch/setups/setup';
import { isToolkit } from '../../launchers/dita/toolkit';
import type { LanguageName } from '../../launchers/source-language';
import { SCHEMATRON, sourceLanguageOf, XSPEC } from '../../launchers/source-language';
import { fileKey } from '../../xml/paths';
import { DEBUG_TYPE } from '../debug-type';
import { xmlLanguages } from '../editor-values';
import type { BuildTool } from '../text/builds';
import { ditaKindOf } from '../text/dita-files';
import { associatedStylesheet } from '../text/stylesheet-instruction';
import type { HrefResolver } from '../text/stylesheet-tree';
import { declarationsOf, modulesNamedIn, referencedFile, requiredParams, rootsOf } from '../text/stylesheet-tree';
import { resolverOf, workspaceCatalogs } from './catalogs';
import { ask, type Choices, fileOptions, filesWith } from './choices';
import { askCounterpart } from './counterparts';
import { DitaLaunchAttributes, OWN_STYLESHEET } from './dita-launch';
import { isStylesheet, opening } from './open-documents';
import { paramsFor } from './params';
import type { RecentLaunches } from './recent-launches';

type Configuration = Promise<vscode.DebugConfiguration | undefined>;

const named = (name: string, attributes: object): vscode.DebugConfiguration => ({
  type: DEBUG_TYPE,
  request: 'launch',
  name,
  ...attributes,
});

/** What F5 turns on, though a launch file has to ask for it. */
export const F5_DEFAULTS = { engine: 'fastest', reload: true, sourceStops: 'once' };

/** Whether a stylesheet belongs to DITA-OT or to one of its plug-ins, and so does not run by itself. */
function isOfToolkit(file: string): boolean {
  // Eclipse's plug-ins have a file of that name too.
  const isPlugin = (text: string): boolean => /<plugin[\s>]/.test(text) && !/<extension\s/.test(text);
  return foldersUpFrom(path.dirname(file)).some(
    (folder) => isToolkit(folder) || isPlugin(textOf(path.join(folder, 'plugin.xml'))),
  );
}

/** Works out what to run for an open file, without a `launch.json`. Its methods give undefined if the user cancels. */
export class FileLauncher {
  /** With `asksAgain`, every question is put anew. */
  constructor(
    private readonly choices: Choices,
    private readonly recent: RecentLaunches,
    private readonly asksAgain = false,
  ) {}

  /** Whether to offer the title bar's buttons, which would be in the way on most XML files. */
  isRunnable(document: vscode.TextDocument): boolean {
    if (document.uri.scheme !== 'file' || !xmlLanguages.includes(document.languageId)) return false;
    const file = document.fileName;
    return Boolean(
      isStylesheet(document) ||
        languageIn(document) ||
        ditaKindOf(file, opening(document)) ||
        this.counterpartOf(document),
    );
  }

  async configurationFor(document: vscode.TextDocument): Configuration {
    const file = document.fileName;
    const language = languageIn(document);
    if (language) return language === 'XSpec' ? this.forPair(file, '') : this.forSchema(file);
    if (isStylesheet(document)) return this.forStylesheet(file);
    const known = this.asksAgain ? undefined : this.counterpartOf(document);
    const kind = ditaKindOf(file, opening(document));
    const dita = kind && !known ? await this.forDita(file, kind) : OWN_STYLESHEET;
    if (dita !== OWN_STYLESHEET) return dita;
    const stylesheet = known ?? (await askCounterpart('stylesheet', file, this.choices));
    return typeof stylesheet === 'string' ? this.forPair(stylesheet, file) : stylesheet && forBuild(stylesheet);
  }

  async sourceOf(stylesheet: string): Promise<string | undefined> {
    return (
      this.choices.get('source', stylesheet) ??
      ((await askCounterpart('source', stylesheet, this.choices, false)) as string | undefined)
    );
  }

  private counterpartOf(document: vscode.TextDocument): string | BuildTool | undefined {
    const file = document.fileName;
    const href = associatedStylesheet(opening(document));
    const instructed = href && !href.startsWith('#') ? referencedFile(href, file) : undefined;
    return this.choices.get('build', file) ?? this.choices.get('stylesheet', file) ?? instructed;
  }

  private async forStylesheet(file: string): Configuration {
    const { choices, recent, asksAgain } = this;
    const hasOwnLaunch = [choices.get('source', file), choices.get('build', file)].some((each) => each !== undefined);
    const chosen = asksAgain ? undefined : choices.get('main', file);
    if (!chosen && !asksAgain) {
      const { configuration, modules: [main = file] = [] } = recent.loading(file) ?? {};
      if (configuration && (configuration.ditaOt || configuration.command || fileKey(main) !== fileKey(file)))
        return this.withNewParams(configuration, main);
      const last = recent.last?.configuration;
      if (!hasOwnLaunch && last && isOfToolkit(file)) return last;
    }
    const catalogs = isOfToolkit(file) ? [] : await workspaceCatalogs(file, choices, asksAgain);
    if (!catalogs) return undefined;
    const main = chosen ?? (hasOwnLaunch && !asksAgain ? file : await this.mainOf(file, resolverOf(catalogs)));
    if (main === undefined) return undefined;
    const known = asksAgain ? undefined : (choices.get('build', main) ?? choices.get('source', main));
    const source = known ?? (await askCounterpart('source', main, choices));
    if (typeof source !== 'string') return source && forBuild(source);
    const kind = isOfToolkit(main) ? ditaKindOf(source, '') : undefined;
    const dita = kind ? await this.forDita(source, kind) : OWN_STYLESHEET;
    return dita === OWN_STYLESHEET ? this.forPair(main, source, catalogs) : dita;
  }

  /** A file that a schema includes runs as that schema last did. */
  private async forSchema(file: string): Configuration {
    const { configuration, modules: [main = file] = [] } = this.recent.loading(file) ?? {};
    const known = this.asksAgain ? undefined : this.choices.get('source', file);
    if (configuration && known === undefined && !this.asksAgain && fileKey(main) !== fileKey(file))
      return configuration;
    const source = known ?? (await askCounterpart('source', file, this.choices, false));
    return typeof source === 'string' ? this.forPair(file, source) : undefined;
  }

  /** An earlier launch, with the parameters that its stylesheet has come to require since. */
  private async withNewParams(configuration: vscode.DebugConfiguration, main: string): Configuration {
    if (configuration.ditaOt || configuration.command || configuration.replay) return configuration;
    const required = requiredParams(declarationsOf(main, resolverOf(configuration.catalogs ?? [])));
    const params = await paramsFor(main, required, this.choices, false, configuration.params);
    return (
      params &&
      (required.length > 0 ? { ...configuration, params: { ...configuration.params, ...params } } : configuration)
    );
  }

  /** The stylesheet that imports a module, or the file itself if none does. */
  private async mainOf(file: string, resolve: HrefResolver): Promise<string | undefined> {
    const roots = rootsOf(file, await filesWith(['xsl', 'xslt'], file), (each) => modulesNamedIn(each, resolve));
    if (roots.length === 0 || (roots.length === 1 && !this.asksAgain)) return roots[0] ?? file;
    const name = path.basename(file);
    const main = await ask(`Stylesheet to run for ${name}`, [
      ...fileOptions(roots, file),
      { label: `$(file) ${name} alone`, value: file },
    ]);
    // Which importer is wanted changes with what the user has run last, so only a deliberate choice is kept.
    if (main && (this.asksAgain || main === file)) await this.choices.set('main', file, main);
    return main;
  }

  private async forDita(
    file: string,
    kind: 'map' | 'topic',
  ): Promise<vscode.DebugConfiguration | typeof OWN_STYLESHEET | undefined> {
    const attributes = await new DitaLaunchAttributes(file, this.choices, this.asksAgain).attributes(kind);
    if (typeof attributes !== 'object') return attributes;
    await Promise.all([this.choices.set('stylesheet', file, undefined), this.choices.set('build', file, undefined)]);
    return named(path.basename(file), { ...attributes, ...F5_DEFAULTS });
  }

  private async forPair(stylesheet: string, xml: string, known?: string[]): Configuration {
    const catalogs = known ?? (await workspaceCatalogs(stylesheet, this.choices, this.asksAgain));
    if (!catalogs) return undefined;
    const declarations = declarationsOf(stylesheet, resolverOf(catalogs));
    const params = await paramsFor(stylesheet, requiredParams(declarations), this.choices, this.asksAgain);
    if (!params) return undefined;
    const uri = vscode.Uri.file(stylesheet);
    const settings = vscode.workspace.getConfiguration(undefined, uri);
    const folder = vscode.workspace.getWorkspaceFolder(uri)?.uri.fsPath ?? path.dirname(stylesheet);
    const { packages, ...others } = deltaXmlSettings((name) => settings.get(name), folder);
    const usesPackages = declarations.some(({ instruction }) => instruction === 'use-package');
    const attributes = {
      stylesheet,
      xml,
      params,
      ...F5_DEFAULTS,
      ...others,
      catalogs: [...new Set([...others.catalogs, ...catalogs])],
      catch: sourceLanguageOf(stylesheet, new Inputs()) ? ['assertion'] : [],
      packages: usesPackages ? packages : [],
    };
    return named(path.basename(stylesheet), withoutEmpty(attributes));
  }
}

function forBuild(build: BuildTool): vscode.DebugConfiguration {
  return named([path.basename(build.command[0] ?? ''), ...build.command.slice(1)].join(' '), {
    ...build,
    sourceStops: F5_DEFAULTS.sourceStops,
  });
}

function languageIn(document: vscode.TextDocument): LanguageName | undefined {
  const start = opening(document);
  return start.includes(SCHEMATRON) || start.includes(XSPEC)
    ? sourceLanguageOf(document.fileName, new Inputs())
    : undefined;
}
