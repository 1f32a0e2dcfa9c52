import type { Externals } from '../../externals';
import { ExpansionBudget, limits } from '../../limits';
import type { SourceFile } from '../../source-file';
import { Cursor } from '../cursor';
import { skipXmlDeclaration } from '../markup';
import { type Declarations, describeId, type Entity } from './declarations';
import { Dtd } from './dtd';
import { readSubset } from './subset';
import { SubsetReader } from './subset-reader';

interface ParsedSubset {
  declarations: Declarations;
  /**
   * Each entity that the parse looked up in the internal subset, with the `signature` of what it found. A document
   * whose internal subset gives the same answers can reuse the parse.
   */
  overrides: Map<string, string | undefined>;
}

/** The parses of each external subset. The key is a loader's own `SourceFile`, so they are freed with the loader. */
const parsedSubsets = new WeakMap<SourceFile, ParsedSubset[]>();
const variantsKept = 8;

/** Reads `<!DOCTYPE …>` and all that it refers to. */
export function readDoctype(cursor: Cursor, externals: Externals): Dtd {
  const place = cursor.place();
  const reader = new SubsetReader(cursor, externals);
  const internal = reader.declarations;
  cursor.at += '<!DOCTYPE'.length;
  reader.requireSeparator('"<!DOCTYPE"');
  const name = cursor.name('the name of the root element');
  cursor.skipSpace();
  const id = reader.externalId();
  cursor.skipSpace();
  if (cursor.take('[')) {
    readSubset(reader);
    cursor.expect(']', 'to end the DTD');
    cursor.skipSpace();
  }
  cursor.expect('>', 'to end the DOCTYPE');
  const file = id && externals.findDtdPart(name, id, place);
  if (id && !file) internal.missing.push(`the DTD ${describeId(id)}`);
  return new Dtd(file ? [internal, externalSubset(file, internal, externals, cursor.isXml11)] : [internal]);
}

function externalSubset(file: SourceFile, internal: Declarations, externals: Externals, xml11: boolean): Declarations {
  const variants = parsedSubsets.get(file) ?? [];
  const same = variants.find(({ overrides }) =>
    [...overrides].every(([name, answer]) => signature(internal.entities.get(name)) === answer),
  );
  if (same) return same.declarations;

  const overrides: ParsedSubset['overrides'] = new Map();
  const cursor = new Cursor(file, xml11, new ExpansionBudget(limits.dtdExpansion));
  const reader = new SubsetReader(cursor, externals, (name) => {
    const entity = internal.entities.get(name);
    if (!overrides.has(name)) overrides.set(name, signature(entity));
    return entity;
  });
  const { declarations } = reader;
  declarations.files.add(file.file);
  skipXmlDeclaration(cursor, 'entity');
  readSubset(reader);
  parsedSubsets.set(file, [{ declarations, overrides }, ...variants].slice(0, variantsKept));
  externals.log.trace(`Parsed the DTD ${file.file}`);
  return declarations;
}

function signature(entity: Entity | undefined): string | undefined {
  return entity && JSON.stringify(entity);
}
