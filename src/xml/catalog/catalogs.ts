import type { Inputs } from '../../inputs/inputs';
import { displayPlace, Problem } from '../../problem';
import { limits } from '../limits';
import type { XmlLog } from '../log';
import { absoluteUri, fileKey, isFileUri, uriToFile } from '../paths';
import { displayUri, fileExists, placesOnClasspath } from '../read-bytes';
import { normalizePublicId, unwrapUrn } from '../syntax/public-id';
import { CatalogFile, type Query } from './catalog-file';
import { type CatalogEntry, normalizeUri } from './entries';
import { redirectionsIn } from './redirections';
import { catalogUri, defaultCatalogs } from './system-catalogs';

/** Where a jar has the catalog that Saxon's XML Resolver finds by itself. */
const CARRIED_CATALOG = 'org/xmlresolver/catalog.xml';

/** A catalog, and the entry that led to it. */
type Link = Pick<CatalogEntry, 'target'> & Partial<Pick<CatalogEntry, 'place'>>;

/** The result of a search: a match, `ended` if a delegation found nothing and so ends it, or undefined to go on. */
type Outcome = { uri: string; entry: CatalogEntry } | 'ended' | undefined;

/** The list of catalogs, and the walk through the catalogs that they chain or delegate to. */
export class Catalogs {
  /** The catalogs read so far. A catalog that could not be read is null. */
  private readonly byUri = new Map<string, CatalogFile | null>();
  private readonly byFile = new Map<string, CatalogFile>();
  private readonly mappings = new Map<string, string>();
  private readonly named: Link[];
  private readonly following: Link[];
  private readonly system: Link[];
  private readonly redirected: (uri: string) => string | undefined;
  private classpath: string[] = [];
  private carried?: Link[];

  constructor(
    private readonly inputs: Inputs,
    names: string[],
    private readonly log: XmlLog,
  ) {
    const { following, system } = defaultCatalogs(inputs);
    const links = (uris: string[]): Link[] => uris.map((target) => ({ target }));
    this.redirected = redirectionsIn(inputs);
    this.named = links(names.map(catalogUri));
    this.following = links(following);
    this.system = links(system);
    for (const link of this.named) this.readNamed(link);
    // This empty query reads every `nextCatalog`, so that a broken one is reported even if no lookup reaches it.
    this.walk(this.named, {}, [], new Map());
  }

  useClasspath(classpath: string[]): void {
    this.classpath = classpath;
    this.carried = undefined;
  }

  /** Resolves the id of a DTD or entity. `own` is where its system id leads, and is returned if no entry matches. */
  resolveExternalId(query: Query & { systemIds: string[] }, own: string): string {
    const [written = ''] = query.systemIds;
    const wrapped = unwrapUrn(written);
    const publicId = query.publicId === undefined ? wrapped : normalizePublicId(query.publicId);
    const systemIds = wrapped === undefined ? query.systemIds.map(normalizeUri) : [];
    const label = query.publicId === undefined ? `SYSTEM "${written}"` : `PUBLIC "${query.publicId}" "${written}"`;
    return this.resolve(label, [{ ...query, publicId, systemIds }, { uris: systemIds }], own);
  }

  resolveUri(written: string, own: string): string {
    const publicId = unwrapUrn(written);
    const ids = [written, own].map(normalizeUri);
    return this.resolve(`"${written}"`, publicId ? [{ publicId }] : [{ uris: ids }, { systemIds: ids }], own);
  }

  /** Says which catalog entry led to this URI, if one did, for the message when no file is there. */
  mappingTo(uri: string): string | undefined {
    return this.mappings.get(uri);
  }

  private resolve(label: string, queries: Query[], own: string): string {
    const redirected = this.redirected(own);
    if (redirected) return redirected;
    const tried = new Set<string>();
    for (const links of this.listsFor(own)) {
      for (const query of queries) {
        const asked = new Map<CatalogFile, Set<string>>();
        const outcome = this.walk(links, links === this.carried ? withEitherScheme(query) : query, [], asked);
        for (const { file } of asked.keys()) tried.add(file);
        if (typeof outcome !== 'object') continue;
        const uri = this.located(absoluteUri(outcome.uri, own));
        const { kind, place } = outcome.entry;
        const entry = `the ${kind} entry at ${displayPlace(place)}`;
        this.mappings.set(uri, `${entry} leads there`);
        this.log.trace(`Resolved ${label} to ${displayUri(uri)} by ${entry}`);
        return uri;
      }
    }
    const misses = tried.size > 0 ? `; no entry in ${[...tried].join(', ')}` : '';
    this.log.trace(`Resolved ${label} to ${displayUri(own)} without a catalog${misses}`);
    return this.located(own);
  }

  /** The lists of catalogs to ask, in turn. As in xsltproc, those that the user did not name are not asked about a file that exists. */
  private *listsFor(own: string): Generator<Link[]> {
    yield* [this.named, this.following];
    if (fileExists(this.inputs, own)) return;
    this.carried ??= this.onClasspath(CARRIED_CATALOG).map((target) => ({ target }));
    yield* [this.carried, this.system];
  }

  /** For a `classpath:` URI, where that resource is. */
  private located(uri: string): string {
    const [, resource] = /^classpath:(.*)$/s.exec(uri) ?? [];
    return (resource !== undefined && this.onClasspath(resource)[0]) || uri;
  }

  private onClasspath(resource: string): string[] {
    return placesOnClasspath(this.inputs, resource, this.classpath).filter((uri) => fileExists(this.inputs, uri));
  }

  /**
   * Searches the linked catalogs, depth first. `trail` holds the catalogs that led here, and shows cycles. `asked`
   * keeps a catalog that several links lead to from getting the same query twice.
   */
  private walk(links: Link[], query: Query, trail: CatalogFile[], asked: Map<CatalogFile, Set<string>>): Outcome {
    const question = JSON.stringify(query);
    for (const link of links) {
      const catalog = this.readChained(link);
      if (!catalog) continue;
      const questions = asked.get(catalog) ?? new Set<string>();
      if (questions.has(question)) {
        if (trail.includes(catalog)) this.warnOfCycle(trail.slice(trail.indexOf(catalog)), link);
        continue;
      }
      if (trail.length >= limits.catalogDepth) {
        this.log.warn(`Catalogs are chained deeper than the limit of ${limits.catalogDepth}`, link.place);
        continue;
      }
      asked.set(catalog, questions.add(question));
      const answer = catalog.answer(query);
      if (answer && 'uri' in answer) return answer;
      const outcome = answer
        ? (this.walk(answer.delegates, answer.query, [...trail, catalog], asked) ?? 'ended')
        : this.walk(catalog.entries('nextCatalog'), query, [...trail, catalog], asked);
      if (outcome) return outcome;
    }
    return undefined;
  }

  private warnOfCycle(cycle: CatalogFile[], link: Link): void {
    const files = [...cycle, ...cycle.slice(0, 1)].map(({ file }) => file);
    this.log.warn(`Catalogs refer to each other in a cycle: ${files.join(' → ')}`, link.place);
  }

  private readNamed(link: Link): void {
    try {
      this.read(link, (fault) => {
        throw fault;
      });
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      const { place, message } = error;
      throw new Problem(`A catalog cannot be used. ${message}`, { place, blame: 'configuration' });
    }
  }

  private readChained(link: Link): CatalogFile | null {
    try {
      return this.read(link, ({ message, place }) => {
        this.log.warn(`Part of the catalog ${displayUri(link.target)} is skipped. ${message}`, place);
      });
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.log.warn(`The catalog ${displayUri(link.target)} is skipped. ${error.message}`, error.place);
      this.byUri.set(link.target, null);
      return null;
    }
  }

  private read({ target, place }: Link, onFault: (fault: Problem) => void): CatalogFile | null {
    const known = this.byUri.get(target);
    if (known !== undefined) return known;
    const [key = target] = isFileUri(target)
      ? this.inputs.list(['realPath', target], () => [fileKey(uriToFile(target))], [])
      : [];
    const catalog =
      this.byFile.get(key) ?? CatalogFile.read(this.inputs, this.located(target), this.log, onFault, place);
    this.byFile.set(key, catalog);
    this.byUri.set(target, catalog);
    return catalog;
  }
}

/** Saxon's XML Resolver takes `http:` and `https:` for the same, and the catalogs in jars count on that. */
function withEitherScheme(query: Query): Query {
  const both = (ids?: string[]): string[] | undefined =>
    ids && [...ids, ...ids.map((id) => id.replace(/^https?:/, (scheme) => (scheme === 'http:' ? 'https:' : 'http:')))];
  return { ...query, systemIds: both(query.systemIds), uris: both(query.uris) };
}
