import type { Element } from 'slimdom';
import { isFile } from '../../files';
import type { Place } from '../../problem';
import { displayPlace } from '../../problem';
import type { Account, PreprocessedElement } from '../../transformation/source-map';
import { wordReasons } from '../../wording/reasons';
import type { XmlLoader } from '../../xml';
import { STYLESHEET_FILE } from '../command/module-files';
import { authorPlace } from './author-place';
import { hasConref } from './content/conrefs';
import { isInBuiltMap } from './content/filters';
import { Keys } from './content/keys';
import { accountsInMap } from './content/map-trail';
import { isOfType, lineageOf } from './content/markup';
import type { Publication } from './content/publication';
import { whyUnpublished } from './content/references';
import type { Site } from './content/site';
import { siteOf } from './content/site';
import { hasSuspectReference } from './content/suspects';
import type { Trail } from './content/topic-trail';
import { trailInTopic, trailOfStranger } from './content/topic-trail';
import type { JobFile } from './job';
import { ditaSourceMap } from './source-map';
import type { StampedTag } from './stamped-tags';
import { stampedTags } from './stamped-tags';

const PAGES_NAMED = 3;

/** Tells what preprocessing has done with the elements of the authors' files, as seen from the page that is debugged. */
export class Whereabouts {
  private sources?: Set<string>;
  private readonly pagesBySource = new Map<string, { name: string; tags: StampedTag[] }[]>();
  /** Breakpoints are bound anew for each document that the run loads, and an answer can take a search of all pages. */
  private readonly answers = new Map<string, string | undefined>();
  private keys?: Keys;

  constructor(
    private readonly publication: Publication,
    /** The topic or map that the launch names. In a book it is one of many. */
    private readonly page: JobFile,
    private readonly loader: XmlLoader,
  ) {}

  isSource(file: string): boolean {
    const { authored, parts } = this.publication;
    this.sources ??= new Set(
      parts.job.files.flatMap(({ kind, source }) => (kind === 'other' ? [] : authored.keyOf(source))),
    );
    return this.sources.has(authored.keyOf(file));
  }

  /** A `place` without a column stands for any element that starts on its line. */
  explain(place: Place): string | undefined {
    const key = `${place.file}:${place.line}:${place.column}`;
    if (!this.answers.has(key)) {
      const pages = this.otherPagesWith(place);
      const advice = `Set "xml" to ${pages.length === 1 ? 'that file' : 'one of them'} to stop here`;
      const elsewhere = `This element is not in the page being debugged: the build puts it into ${listed(pages)}. ${advice}`;
      this.answers.set(key, pages.length > 0 ? elsewhere : this.whyNowhere(place));
    }
    return this.answers.get(key);
  }

  trace(at: Place): PreprocessedElement | undefined {
    const { publication } = this;
    const { authored, parts } = publication;
    const element = STYLESHEET_FILE.test(at.file) || !this.hasStamps() ? undefined : authored.at(at);
    if (!element) return undefined;
    const [node] = publication.map.nodesOf(element);
    const isTopic = lineageOf(element).some((each) => isOfType(each, 'topic/topic'));
    if (!node && !isTopic) return undefined;

    const { copy, accounts } = node
      ? { accounts: accountsInMap(node, this.siteOf(this.page)), copy: undefined }
      : this.trailOf(element);
    const source = publication.built(parts.book ?? this.page.preprocessed);
    const copies = publication.copiesOf((copy && publication.originOf(copy)) ?? element, source);
    // Several conrefs can pull in one target. This element's copy is the one that stands among its own ancestors.
    const around = new Set<Element | undefined>(lineageOf(element));
    const nearness = (each: Element): number =>
      lineageOf(each).filter((outer) => around.has(publication.originOf(outer))).length;
    const [inSource] = copies.toSorted((a, b) => nearness(b) - nearness(a));
    const place = authored.placeOf(element);
    const isElsewhere = node ? isInBuiltMap(node, publication) : copy !== undefined;
    if (!node && !inSource && (copy || accounts.length === 0)) {
      const pages = this.otherPagesWith(copy ? authored.placeOf(publication.originOf(copy) ?? element) : place);
      const verdict = pages.length > 0 ? `goes into ${listed(pages)}` : 'is on no page';
      accounts.unshift({
        subject: `<${element.nodeName}>`,
        place,
        verdict,
        reasons: whyUnpublished(at.file, publication),
      });
    }
    const stamp = inSource && ditaSourceMap.stampAttributes.map((name) => inSource.getAttribute(name) ?? '');
    return {
      name: element.nodeName,
      place,
      stamp,
      earlierCopies: Math.max(copies.indexOf(inSource as Element), 0),
      isElsewhere,
      accounts,
    };
  }

  /** The references in the page's topic that came to nothing. A failed conref leaves no trace in the page, so `isSuspect` tells of that. */
  brokenReferences(isSuspect: boolean): Account[] {
    const { publication, page } = this;
    if (page.kind !== 'topic' || !this.hasStamps()) return [];
    if (!isSuspect && !hasSuspectReference(page.preprocessed, publication.parts, publication.builtMap?.preprocessed))
      return [];
    const root = publication.authored.rootOf(page.source);
    return root ? this.trailOf(root).accounts.filter(({ loss }) => loss === 'broken') : [];
  }

  /** A temp folder from another machine has stamps that lead to no file here, and a build can be told to make none. */
  private hasStamps(): boolean {
    return stampedTags(this.page.preprocessed).some(({ source }) => isFile(source));
  }

  private trailOf(element: Element): Trail {
    const { publication, page } = this;
    const file = publication.authored.fileOf(element);
    const outputs = publication.outputsOf(file);
    const tree = publication.built(page.preprocessed);
    // Chunking puts whole topics into the page.
    const isOwn = outputs.includes(page) || publication.copiesOf(lineageOf(element)[0] as Element, tree).length > 0;
    const [stranger] = isOwn ? [] : publication.copiesOf(element, tree);
    if (stranger) return trailOfStranger(element, stranger, this.siteOf(page));
    const home = isOwn ? page : outputs[0];
    return home ? trailInTopic(element, this.siteOf(home)) : { accounts: [] };
  }

  private siteOf(output: JobFile): Site {
    this.keys ??= new Keys(this.publication);
    return siteOf(output, this.publication, this.keys);
  }

  private otherPagesWith({ file, line, column }: Place): string[] {
    const isThere = ({ source, xtrc }: StampedTag): boolean => {
      const element = this.publication.authored.stamped(source, xtrc);
      const place = element ? this.publication.authored.placeOf(element) : authorPlace(source, xtrc, this.loader);
      return place?.line === line && (column === 0 || place.column === column);
    };
    return this.pagesWith(file).flatMap(({ name, tags }) => (tags.some(isThere) ? this.publication.nameOf(name) : []));
  }

  /** The other pages that hold elements of an author's file, that file's own pages first. A book has no other pages. */
  private pagesWith(file: string): { name: string; tags: StampedTag[] }[] {
    const { authored, parts } = this.publication;
    const key = authored.keyOf(file);
    const isFromFile = ({ source }: { source: string }): boolean => authored.keyOf(source) === key;
    const pages =
      this.pagesBySource.get(key) ??
      (parts.book ? [] : parts.job.files)
        .filter((each) => each.kind !== 'other' && !each.resourceOnly && each !== this.page)
        .sort((a, b) => Number(isFromFile(b)) - Number(isFromFile(a)))
        .map(({ name, preprocessed }) => ({ name, tags: stampedTags(preprocessed).filter(isFromFile) }))
        .filter(({ tags }) => tags.length > 0);
    this.pagesBySource.set(key, pages);
    return pages;
  }

  private whyNowhere(place: Place): string | undefined {
    const { publication } = this;
    const { authored, parts } = publication;
    const element = authored.at(place);
    const [account] = this.trace(place)?.accounts.filter(({ verdict }) => verdict !== 'is flagged') ?? [];
    if (!element || !account) return undefined;
    const culprit = authored.at(account.place) ?? element;
    const subject = culprit === element ? `This ${element.nodeName}` : `The ${culprit.nodeName} around this element`;
    const reasons = wordReasons(account, parts.cwd).join(' ');
    if (!hasConref(culprit) || account.loss === 'absent') {
      const general = `This ${element.nodeName} is not in what the stylesheet gets`;
      return `${general}: ${culprit === element ? 'it' : `the ${culprit.nodeName} around it`} ${account.verdict}. ${reasons}`.trim();
    }
    const reference = `${subject} has ${account.subject.replace(/^\S+ |>$/g, '')}`;
    if (account.loss)
      return `${reference}, which comes to nothing. ${reasons} Set the breakpoint on the element that it refers to`;
    const copy = this.trailOf(culprit).copy;
    const target = copy && publication.originOf(copy);
    const where = target ? ` with the element at ${displayPlace(authored.placeOf(target), parts.cwd)}` : '';
    return `${reference}, so preprocessing replaced it${where}. Set the breakpoint there`;
  }
}

function listed(pages: string[]): string {
  const more = pages.length > PAGES_NAMED ? `, and ${pages.length - PAGES_NAMED} more` : '';
  return pages.slice(0, PAGES_NAMED).join(', ') + more;
}
