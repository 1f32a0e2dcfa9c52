import fs from 'node:fs';
import path from 'node:path';
import { type Element, parseXmlDocument } from 'slimdom';
import { namespacesAt } from '../../src/stylesheet/dom';
import { expandName, XSLT } from '../../src/xpath/names';
import type { Listed, Parameter } from './cases';

export interface Catalog {
  cases: Listed[];
  /** How many cases cannot be launched, by what they need. */
  leftOut: Record<string, number>;
}

const INITIAL_TEMPLATE = `Q{${XSLT}}initial-template`;

const rootOf = (file: string) => parseXmlDocument(fs.readFileSync(file, 'utf8')).documentElement as Element;
const childrenOf = (parents: (Element | undefined)[], name: string) =>
  parents.flatMap((parent) => parent?.children ?? []).filter(({ localName }) => localName === name);

/** Reads a checkout of w3c/xslt30-test: the test sets of these names, or else all. */
export function readCatalog(folder: string, names?: string[]): Catalog {
  const sets = childrenOf([rootOf(path.join(folder, 'catalog.xml'))], 'test-set');
  const unknown = names?.find((name) => !sets.some((set) => set.getAttribute('name') === name));
  if (unknown !== undefined) throw new Error(`The catalog has no test set named "${unknown}"`);

  const catalog: Catalog = { cases: [], leftOut: {} };
  for (const entry of sets.filter((set) => names?.includes(set.getAttribute('name') ?? '') ?? true)) {
    const file = path.resolve(folder, entry.getAttribute('file') ?? '');
    const set = rootOf(file);
    for (const testCase of childrenOf([set], 'test-case')) {
      const listed = readCase(testCase, set, path.dirname(file));
      if (typeof listed === 'string') catalog.leftOut[listed] = (catalog.leftOut[listed] ?? 0) + 1;
      else catalog.cases.push(listed);
    }
  }
  return catalog;
}

/** A case, or else what it needs that a launch cannot give. */
function readCase(testCase: Element, set: Element, folder: string): Listed | string {
  const features = childrenOf(childrenOf([set, testCase], 'dependencies'), 'feature')
    .filter((feature) => feature.getAttribute('satisfied') !== 'false')
    .map((feature) => feature.getAttribute('value'));
  if (features.includes('schema_aware')) return 'a schema';
  if (features.includes('streaming')) return 'streaming';

  const parts = [environmentOf(testCase, set), ...childrenOf([testCase], 'test')];
  const all = (name: string) => childrenOf(parts, name);
  const withRole = (name: string, role: string) => all(name).filter((each) => each.getAttribute('role') === role);
  const fileOf = (element?: Element) =>
    element?.hasAttribute('file') ? path.resolve(folder, element.getAttribute('file') as string) : undefined;

  const main = all('stylesheet').findLast((each) => each.getAttribute('role') !== 'secondary');
  const stylesheet = fileOf(main ?? withRole('package', 'principal')[0]);
  const [source] = withRole('source', '.');
  const [template] = all('initial-template');
  const [mode] = all('initial-mode');
  if (all('posture-and-sweep').length > 0) return 'streaming';
  if (!stylesheet) return 'a stylesheet that is not a file';
  if (all('initial-function').length > 0) return 'an initial function';
  if (all('package').length > withRole('package', 'principal').length) return 'library packages';
  if (source?.hasAttribute('select') || mode?.hasAttribute('select')) return 'an initial selection';
  if (childrenOf([template, mode], 'param').length > 0) return 'template parameters';
  if (all('param').some((param) => !param.hasAttribute('select'))) return 'a document as a parameter';
  const xml = fileOf(source);
  if (![stylesheet, xml ?? stylesheet].every(fs.existsSync)) return 'a file that is missing';

  const xmlText = childrenOf([source], 'content')[0]?.textContent ?? undefined;
  const hasSource = xml !== undefined || xmlText !== undefined;
  if (mode && !hasSource) return 'an initial selection';
  const initialMode = nameOf(mode);
  if (initialMode === 'Q{}#unnamed') return 'the unnamed mode in place of the default one';
  return {
    name: testCase.getAttribute('name') as string,
    stylesheet,
    xml,
    xmlText,
    initialTemplate: nameOf(template) ?? (template || !hasSource ? INITIAL_TEMPLATE : undefined),
    initialMode: initialMode === 'Q{}#default' ? undefined : initialMode,
    params: all('param').map(parameterOf),
  };
}

function environmentOf(testCase: Element, set: Element): Element | undefined {
  const [own] = childrenOf([testCase], 'environment');
  const name = own?.getAttribute('ref');
  return name ? childrenOf([set], 'environment').find((each) => each.getAttribute('name') === name) : own;
}

function nameOf(element: Element | undefined): string | undefined {
  const name = element?.getAttribute('name');
  return name ? expandName(name, { xsl: XSLT, ...namespacesAt(element ?? null) }) : undefined;
}

function parameterOf(param: Element): Parameter {
  return {
    name: nameOf(param) as string,
    select: param.getAttribute('select') as string,
    isStatic: ['yes', 'true'].includes(param.getAttribute('static') ?? ''),
  };
}
