// The transformation scenarios of an Oxygen project, which keeps each object as an element with a `field` for each value.

import path from 'node:path';
import type { Element } from 'slimdom';
import { fileToUri, XmlLoader } from '../../xml';
import { isFileUri, uriToFile } from '../../xml/paths';
import { rewrite, stringLiteral } from '../../xpath/ast';
import { parseXPath } from '../../xpath/parser';
import { CURRENT_FILE, fillEditorVariables } from './oxygen-variables';
import { type Converted, outputHere, type Setup, type SetupAttributes, withoutEmpty } from './setup';

const READS_URI = /^(fn:)?(doc|document|doc-available|json-doc|(uri-)?collection|unparsed-text(-lines|-available)?)$/;

export function oxygenScenarios(project: string): Setup[] {
  const loader = new XmlLoader();
  const { document } = loader.loadTree(fileToUri(project));
  // The same element serves XQuery, XProc and SQL.
  const ofXslt = document.getElementsByTagName('scenario').filter((each) => /^(XSL|XML|)$/.test(written(each, 'type')));
  return [...ofXslt, ...document.getElementsByTagName('ditaScenario')].map((element) => ({
    name: written(element, 'name'),
    usesCurrentFile: element.localName === 'ditaScenario' || CURRENT_FILE.test(element.textContent ?? ''),
    convert: ({ currentFile }) => new Scenario(element, project, currentFile).convert(),
  }));
}

function field(owner: Element | undefined, name: string): Element | undefined {
  return owner?.children.find((each) => each.getAttribute('name') === name)?.firstElementChild ?? undefined;
}

const written = (owner: Element | undefined, name: string): string => field(owner, name)?.textContent ?? '';
const isOn = (owner: Element | undefined, name: string): boolean => written(owner, name) === 'true';
const members = (owner: Element | undefined, name: string): Element[] => field(owner, name)?.children ?? [];

class Scenario {
  private readonly warnings: string[] = [];

  constructor(
    private readonly element: Element,
    private readonly project: string,
    private readonly currentFile: string | undefined,
  ) {}

  convert(): Converted {
    const own = this.element.localName === 'ditaScenario' ? this.ofDita() : this.ofXslt();
    const attributes = withoutEmpty({ cwd: path.dirname(this.project), engine: 'fastest', ...own });
    return { attributes, warnings: this.warnings };
  }

  private ofXslt(): SetupAttributes {
    const { element } = this;
    const transformer = written(element, 'xslTransformer');
    const entry = members(element, 'advancedOptionsMap').find((each) => each.children[0]?.textContent === transformer);
    const options = entry?.children[1];
    const isSaxon = /^Saxon-|^$/.test(transformer);
    const isFinal = this.checkLaterSteps();
    if (written(options, 'stripWS').endsWith('.all'))
      this.leaveOut('stripping of all white space', 'only xsl:strip-space does that here');
    for (const name of ['dtdSourceValidation', 'enableAssertions'].filter((each) => isOn(options, each))) {
      this.leaveOut(`option ${name}`, 'the debugger has no such option');
    }
    return {
      stylesheet: this.value(element, 'inputXSLURL'),
      xml: this.value(element, 'inputXMLURL'),
      output: isFinal ? this.output() : undefined,
      params: Object.fromEntries(members(element, 'xsltParams').flatMap((each) => this.param(each))),
      classpath: members(element, 'extensionURLs').flatMap(
        (each) => this.filled(each.textContent ?? '', 'extension') ?? [],
      ),
      initialTemplate: this.value(options, 'initialTemplate'),
      initialMode: this.value(options, 'initialMode'),
      initializers: [this.value(options, 'initializer')].filter(Boolean),
      saxonConfig: isOn(options, 'useConfigFile') ? this.value(options, 'configSystemID') : undefined,
      dialect: this.dialectOf(transformer),
      // Oxygen has its own parser read for Saxon, and that expands XInclude unless it is told not to.
      xinclude: isSaxon || undefined,
    };
  }

  /** Whether the stylesheet's result is the scenario's. */
  private checkLaterSteps(): boolean {
    const steps = [
      isOn(this.element, 'isFOPPerforming') && 'FO processor',
      members(this.element, 'cascadingStylesheets').length > 0 && 'list of additional stylesheets',
      (written(this.element, 'headerURL') || written(this.element, 'footerURL')) && 'header or footer',
    ].filter((step) => typeof step === 'string' && step !== '');
    for (const step of steps)
      this.leaveOut(`${step}, with its output file,`, 'a launch runs only the first stylesheet');
    return steps.length === 0;
  }

  private output(): string | undefined {
    const output = outputHere(this.value(this.element, 'outputResource'), 'output file', this.leaveOut.bind(this));
    const isRelative = output && !output.startsWith('file:') && this.currentFile;
    return isRelative ? path.resolve(path.dirname(isRelative), output) : output;
  }

  private dialectOf(transformer: string): string | undefined {
    if (/^xsltproc/i.test(transformer)) return 'xsltproc';
    if (/^\.NET/.test(transformer)) return 'dotnet';
    if (!/^(Saxon-HE)?$/.test(transformer)) {
      this.leaveOut(`processor ${transformer}`, 'that is part of Oxygen. Saxon-HE or SaxonJS runs in its place');
    }
    return undefined;
  }

  private param(parameter: Element): [string, unknown][] {
    const description = field(parameter, 'paramDescription');
    const [uri, local] = [written(description, 'namespace'), written(description, 'localName')];
    const value = this.filled(written(parameter, 'value'), `parameter "${local}"`);
    if (value === undefined) return [];
    return [
      [
        uri ? `Q{${uri}}${local}` : local,
        isOn(parameter, 'hasXPathValue') ? { xpath: this.asInStylesheet(value) } : value,
      ],
    ];
  }

  /** Oxygen evaluates a parameter as if it stood in the stylesheet: on the source, and with the stylesheet's base URI. */
  private asInStylesheet(xpath: string): string {
    const tree = parseXPath(xpath);
    if (!tree || tree.kind === 'string' || tree.kind === 'number') return xpath;
    const [base, source] = ['inputXSLURL', 'inputXMLURL'].map((name) => {
      const file = this.value(this.element, name);
      return file && stringLiteral(isFileUri(file) ? fileToUri(uriToFile(file)) : fileToUri(file));
    });
    const based = rewrite(xpath, tree, (node, [first, ...rest]) => {
      if (!base || !first || node.kind !== 'call' || !READS_URI.test(node.name)) return undefined;
      return `${node.name.replace(/document$/, 'doc')}(${[`resolve-uri(${first}, ${base})`, ...rest].join(', ')})`;
    });
    return source && !/\.json.$/i.test(source) ? `doc(${source}) ! (${based})` : based;
  }

  private ofDita(): SetupAttributes {
    const { element, currentFile } = this;
    const given = members(element, 'ditaParams').flatMap((each): [string, string][] => {
      const value = this.filled(written(each, 'value'), `parameter "${written(each, 'name')}"`);
      return value ? [[written(each, 'name'), value]] : [];
    });
    const { 'args.input': map, 'dita.dir': home, 'args.filter': filter, ...properties } = Object.fromEntries(given);
    const filters = field(element, 'filters');
    if (members(filters, 'simpleFiltersList').length > 0 || field(filters, 'appliedConditionSet')?.firstElementChild) {
      this.leaveOut('set of profiling conditions', 'only a DITAVAL file can filter here');
    }
    for (const name of ['additionalAntArgs', 'buildFilePath', 'buildTarget'].filter((each) => written(element, each))) {
      this.leaveOut(name, "the toolkit's own build runs");
    }
    const isMap = /\.(ditamap|bookmap)$/.test(currentFile ?? '');
    const ditaOt = withoutEmpty({
      home,
      input: map ?? (isMap ? currentFile : undefined),
      transtype: written(element, 'transtype'),
      filter: isOn(filters, 'useDitavalFilePath') ? this.value(filters, 'ditavalFilePath') : filter,
      properties,
    });
    return { xml: isMap || /\.(dita|xml)$/.test(currentFile ?? '') ? currentFile : undefined, ditaOt };
  }

  private value(owner: Element | undefined, name: string): string | undefined {
    return this.filled(written(owner, name), name) || undefined;
  }

  private filled(text: string, what: string): string | undefined {
    const filled = fillEditorVariables(text, this.project, this.currentFile);
    if (typeof filled === 'string') return filled;
    const isCurrent = CURRENT_FILE.test(filled.unknown);
    this.leaveOut(
      what,
      isCurrent ? `there is no current file for ${filled.unknown}` : `${filled.unknown} has a value only in Oxygen`,
    );
    return undefined;
  }

  private leaveOut(what: string, why: string): void {
    this.warnings.push(`The scenario's ${what} is left out, as ${why}.`);
  }
}
