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
  /** Undefined if nothing is ever withheld; else the internal subset's `withheldBy`, or the empty string. */
  withholding?: string;
}

/** The parses of each external subset. The key is a loader's own `SourceFile`, so they are freed with the loader. */
const parsedSubsets = new WeakMap<SourceFile, ParsedSubset[]>();
const variantsKept = 8;

/** Reads `<!DOCTYPE …>` and all that it refers to. */
export function readDoctype(cursor: Cursor, externals: Externals): Dtd {
  const place = cursor.place();
  const withholds =
    !externals.trustsLaterDeclarations && !/^<\?xml\s[^>]*standalone\s*=\s*["']yes/.test(cursor.text.slice(0, 200));
  const reader = new SubsetReader(cursor, externals, withholds);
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
  const subsets = file ? [internal, externalSubset(file, internal, externals, cursor.isXml11, withholds)] : [internal];
  const withheldBy = subsets.find(({ hasWithheld }) => hasWithheld)?.withheldBy;
  if (withheldBy) {
    const message = `The entities and attribute defaults that are declared after ${withheldBy} are left out too`;
    externals.log.warn(`${message}, as XML 1.0 requires in section 5.1`, place);
  }
  return new Dtd(subsets);
}

function externalSubset(
  file: SourceFile,
  internal: Declarations,
  externals: Externals,
  xml11: boolean,
  withholds: boolean,
): Declarations {
  const withholding = withholds ? (internal.withheldBy ?? '') : undefined;
  const variants = parsedSubsets.get(file) ?? [];
  const same = variants.find(
    (variant) =>
      variant.withholding === withholding &&
      [...variant.overrides].every(([name, answer]) => signature(internal.entities.get(name)) === answer),
  );
  if (same) return same.declarations;

  const overrides: ParsedSubset['overrides'] = new Map();
  const cursor = new Cursor(file, xml11, new ExpansionBudget(limits.dtdExpansion));
  const reader = new SubsetReader(cursor, externals, withholds, (name) => {
    const entity = internal.entities.get(name);
    if (!overrides.has(name)) overrides.set(name, signature(entity));
    return entity;
  });
  const { declarations } = reader;
  declarations.withheldBy = internal.withheldBy;
  declarations.files.add(file.file);
  skipXmlDeclaration(cursor, 'entity');
  readSubset(reader);
  parsedSubsets.set(file, [{ declarations, overrides, withholding }, ...variants].slice(0, variantsKept));
  externals.log.trace(`Parsed the DTD ${file.file}`);
  return declarations;
}

function signature(entity: Entity | undefined): string | undefined {
  return entity && JSON.stringify(entity);
}
