import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { isFile, textOf } from '../../../files';
import { fileKey } from '../../../xml';
import { toPath } from '../toolkit-files';
import { type BuildRequest, filterProperty } from './request';

/** A transformation by which the build would write output. */
export interface BuildStep {
  /** The Ant target that holds the transformation. */
  target: string;
  stylesheet: string;
  /** What the step transforms: every topic, the root map, or the one `file`. A `book` is a file with all topics merged in. */
  input: 'topics' | 'map' | 'book' | 'file' | 'other';
  file?: string;
  fileNameParam?: string;
  fileDirParam?: string;
  params: Record<string, string>;
  /** For each parameter that is a plain copy of a build property, set or not, the name of that. */
  paramProperties?: Record<string, string>;
  catalogs: string[];
}

/** The step that the build takes for a topic or the map; of several, the one that runs the user's `stylesheet`. */
export function chooseStep(
  steps: BuildStep[],
  source: 'topics' | 'map',
  stylesheet: string | undefined,
): BuildStep | undefined {
  const fitting = steps.filter(
    ({ input }) => [source, 'book'].includes(input) || (source === 'map' && input === 'file'),
  );
  return (
    fitting.find((step) => stylesheet && fileKey(step.stylesheet) === fileKey(stylesheet)) ??
    fitting.find((step) => step.target.endsWith('.toc')) ??
    fitting.find((step) => step.input === source || !stylesheet)
  );
}

/** A copy of the step that names other files, each as a path or a URI as before. `move` gives undefined to keep one. */
export function withFilesMoved(step: BuildStep, move: (file: string) => string | undefined): BuildStep {
  const moved = (value: string): string => {
    const file = toPath(value);
    const other = file && move(file);
    if (!other) return value;
    return file === value ? other : pathToFileURL(other).href.replace('file:///', 'file:/');
  };
  return {
    ...step,
    stylesheet: moved(step.stylesheet),
    file: step.file && moved(step.file),
    params: Object.fromEntries(Object.entries(step.params).map(([name, value]) => [name, moved(value)])),
    catalogs: step.catalogs.map(moved),
  };
}

const HTML_FILES: Record<string, { topics: string[]; map: string[]; build: string[] }> = {
  html5: {
    topics: ['plugins/org.dita.html5/xsl/dita2html5.xsl'],
    map: ['plugins/org.dita.html5/xsl/map2html5-cover.xsl'],
    build: ['plugins/org.dita.html5/build_dita2html5.xml'],
  },
  xhtml: {
    topics: ['plugins/org.dita.xhtml/xsl/dita2xhtml.xsl', 'xsl/dita2xhtml.xsl'],
    map: ['plugins/org.dita.xhtml/xsl/map2xhtml-cover.xsl', 'xsl/map2xhtmtoc.xsl'],
    build: ['plugins/org.dita.xhtml/build_general.xml', 'build_general.xml'],
  },
};

export function isHtml(transtype: string): boolean {
  return Object.hasOwn(HTML_FILES, transtype);
}

/**
 * The steps to assume when the build cannot be asked: the usual stylesheets, with those parameters that are plain
 * copies of properties.
 */
export function standardSteps({ toolkit, transtype = '', properties }: BuildRequest): BuildStep[] {
  const files = isHtml(transtype) ? HTML_FILES[transtype] : undefined;
  if (!files) return [];
  const inToolkit = (names: string[]): string | undefined =>
    names.map((name) => path.join(toolkit.home, name)).find(isFile);
  const params: Record<string, string> = {};
  for (const [, param = '', property = ''] of textOf(inToolkit(files.build) ?? '').matchAll(
    /<param name="([^"]+)"\s+expression="\$\{([^}]+)\}"/g,
  )) {
    if (properties[property] !== undefined) params[param] = properties[property];
  }
  const filter = properties[filterProperty(toolkit)];
  if (filter) params.FILTERFILE = pathToFileURL(filter).href;

  const common = { target: '', params, catalogs: [] };
  const topics = properties['args.xsl'] ?? inToolkit(files.topics);
  const map = properties[`args.${transtype}.toc.xsl`] ?? inToolkit(files.map);
  const steps: BuildStep[] = [];
  if (topics)
    steps.push({ ...common, stylesheet: topics, input: 'topics', fileNameParam: 'FILENAME', fileDirParam: 'FILEDIR' });
  if (map) steps.push({ ...common, stylesheet: map, input: 'map' });
  return steps;
}
