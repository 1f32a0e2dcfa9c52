import path from 'node:path';
import { entriesOf, foldersUpFrom } from '../../files';
import { unlessProblem } from '../../problem';
import type { CodeMap, CodeRecognizer } from '../../program/code-map';
import type { ModuleOutline } from '../../program/outline';
import type { Program } from '../../program/program';
import { fileKey, fileToUri, XmlLoader } from '../../xml';
import { sourceLanguageOf } from '../source-language';
import { SourceTrees } from '../source-trees';
import type { Schema } from './schema';

const FINDING = /(^|:)(failed-assert|successful-report)$/;

/** How many folders above an included file its schema is looked for. */
const LEVELS_UP = 2;

/** Recognizes a schema that somebody else has compiled, in any launch. It loads the code for that only if there is one. */
export class CompiledSchemas implements CodeRecognizer {
  constructor(
    private readonly loader: XmlLoader,
    private readonly catalogs: string[],
  ) {}

  generatedIn({ outline, table }: Program): ModuleOutline[] {
    const files = new Set(table.probes.flatMap(({ element, place }) => (FINDING.test(element) ? place.file : [])));
    return outline.modules.filter(({ file }) => files.has(file));
  }

  isSource(file: string): boolean {
    return sourceLanguageOf(file, this.loader.inputs.aside(), this.catalogs) === 'Schematron';
  }

  mapOf({ uri, file, generatedText }: ModuleOutline, sources: string[]): CodeMap {
    const { mapCompiledSchema } = require('./schema-map') as typeof import('./schema-map');
    const loader = new XmlLoader({ catalogs: this.catalogs, inputs: this.loader.inputs.aside() });
    const tree = generatedText
      ? loader.loadTree(uri, { content: generatedText, file })
      : loader.loadTree(fileToUri(file));
    const mapBy = (schema?: Schema): CodeMap => mapCompiledSchema(tree, { schema, isOwn: false, marksFindings: true });
    const maps = sources.flatMap((source) => schemasWith(source, loader)).map(mapBy);
    const matches = ({ authored }: CodeMap): number => authored.filter(({ name }) => name).length;
    return maps.filter((map) => map.sources.length > 0).sort((a, b) => matches(b) - matches(a))[0] ?? mapBy();
  }
}

/** The schemas that a file is, or is included by. An abstract pattern needs its schema for its parameters. */
function schemasWith(file: string, loader: XmlLoader): Schema[] {
  const { Schema } = require('./schema') as typeof import('./schema');
  const read = (candidate: string): Schema[] => {
    try {
      const trees = new SourceTrees(loader);
      const schema = new Schema(trees.rootOf(fileToUri(candidate)), trees);
      return trees.files.some((each) => fileKey(each) === fileKey(file)) ? [schema] : [];
    } catch (error) {
      return unlessProblem(error) ?? [];
    }
  };
  const own = read(file);
  if (own[0]?.root.localName === 'schema') return own;
  const near = foldersUpFrom(path.dirname(file))
    .slice(0, LEVELS_UP + 1)
    .flatMap(entriesOf);
  return near.filter((each) => path.extname(each) === path.extname(file)).flatMap(read);
}
