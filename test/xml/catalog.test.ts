import { describe, expect, it, vi } from 'vitest';
import { type Files, problemOf, Workspace, xmlCatalog } from './workspace';

const publicId = '-//X//DTD A//EN';
const systemId = 'http://example.invalid/dtd/a.dtd';

/** The folder, of `right` and `wrong`, from which a document gets its DTD through the catalog `main`. */
function dtdChosenBy(catalogs: Files): string | undefined {
  const files = new Workspace({
    ...catalogs,
    'in.xml': `<!DOCTYPE a PUBLIC " -//X//DTD\n  A//EN" "${systemId}"><a/>`,
    'right/a.dtd': '<!ATTLIST a from CDATA "right">',
    'wrong/a.dtd': '<!ATTLIST a from CDATA "wrong">',
  });
  return /from="(\w+)"/.exec(files.xml('in.xml', files.loader('main')))?.[1];
}

const byPublic = (folder: string) => `<public publicId="${publicId}" uri="${folder}/a.dtd"/>`;
const bySystem = (folder: string) => `<system systemId="${systemId}" uri="${folder}/a.dtd"/>`;
const next = (name: string) => `<nextCatalog catalog="${name}"/>`;

describe('an XML catalog finds a DTD', () => {
  it.each([
    ['by the first public entry', byPublic('right') + byPublic('wrong')],
    ['by system before public', byPublic('wrong') + bySystem('right')],
    [
      'by the longest rewrite before a suffix',
      `<systemSuffix systemIdSuffix="a.dtd" uri="wrong/a.dtd"/>
       <rewriteSystem systemIdStartString="http://example.invalid/" rewritePrefix="wrong/"/>
       <rewriteSystem systemIdStartString="http://example.invalid/dtd/" rewritePrefix="right/"/>`,
    ],
    [
      'by the longest suffix',
      '<systemSuffix systemIdSuffix=".dtd" uri="wrong/a.dtd"/><systemSuffix systemIdSuffix="/a.dtd" uri="right/a.dtd"/>',
    ],
    ['past prefer="system"', `<group prefer="system">${byPublic('wrong')}</group>${byPublic('right')}`],
    [
      'under nested xml:base',
      `<group xml:base="wrong/x/"><group xml:base="../../right/">${byPublic('.')}</group></group>`,
    ],
    ['past foreign elements', `<x:old xmlns:x="urn:x">${byPublic('wrong')}</x:old>${byPublic('right')}`],
    ['before the next catalog', next('wrong.xml') + byPublic('right')],
    ['in the next catalogs, in order', next('empty.xml') + next('right.xml') + next('wrong.xml')],
    [
      'in the longest delegate that has it',
      `<delegatePublic publicIdStartString="-//" catalog="wrong.xml"/>
       <delegatePublic publicIdStartString="-//X//" catalog="right.xml"/>
       <delegatePublic publicIdStartString="-//X//DTD" catalog="empty.xml"/>`,
    ],
    ['by system id alone in a system delegate', '<delegateSystem systemIdStartString="http:" catalog="system.xml"/>'],
    ['by a uri entry, as a last resort', `<uri name="${systemId}" uri="right/a.dtd"/>`],
  ])('%s', (_, entries) => {
    const chosen = dtdChosenBy({
      main: xmlCatalog(entries),
      'empty.xml': xmlCatalog(''),
      'right.xml': xmlCatalog(byPublic('right')),
      'wrong.xml': xmlCatalog(byPublic('wrong')),
      'system.xml': xmlCatalog(byPublic('wrong') + next('by-system.xml')),
      'by-system.xml': xmlCatalog(bySystem('right')),
    });
    expect(chosen).toBe('right');
  });

  it('but not after a delegation that fails', () => {
    const main = xmlCatalog(`<delegatePublic publicIdStartString="-//X" catalog="empty.xml"/>${next('wrong.xml')}`);
    expect(
      dtdChosenBy({ main, 'empty.xml': xmlCatalog(''), 'wrong.xml': xmlCatalog(byPublic('wrong')) }),
    ).toBeUndefined();
  });
});

describe('a text catalog finds a DTD', () => {
  it.each([
    `-- a "comment --\r\npublic '${publicId}' -- another --\r\n right/a.dtd`,
    `PUBLIC "${publicId}" "wrong/a.dtd" SYSTEM "${systemId}" "right\\a.dtd"`,
    `OVERRIDE NO PUBLIC "${publicId}" "wrong/a.dtd" OVERRIDE YES PUBLIC "${publicId}" "right/a.dtd"`,
    `BASE "wrong/" BASE "../right/" SGMLDECL "x.dcl" DTDDECL "a" "b" PUBLIC "${publicId}" "a.dtd"`,
    'CATALOG "right.xml"',
    'DELEGATE "-//X//" "right.xml"',
    'DOCTYPE b "wrong/a.dtd" DOCTYPE a "right/a.dtd"',
    'REWRITE_SYSTEM "http://example.invalid/dtd/" "right/"',
  ])('%j', (main) => {
    expect(dtdChosenBy({ main, 'right.xml': xmlCatalog(byPublic('right')) })).toBe('right');
  });
});

describe('resolve', () => {
  it.each([
    [
      'plugin:org.x:xsl/a b.xml#id',
      '<rewriteURI uriStartString="plugin:org.x:" rewritePrefix="x/"/>',
      'x/xsl/a b.xml',
      '#id',
    ],
    ['cfg:é.xsl', '<uri name="cfg:%c3%a9.xsl" uri="my cfg/a.xsl"/>', 'my cfg/a.xsl', ''],
    ['a/b.xsl', '<uriSuffix uriSuffix="/a/b.xsl" uri="c.xsl"/>', 'c.xsl', ''],
    ['cfg:a', '<delegateURI uriStartString="cfg:" catalog="more.xml"/>', 'delegated.xsl', ''],
    [systemId, bySystem('system'), 'system/a.dtd', ''],
    [systemId, `${bySystem('system')}<uri name="${systemId}" uri="uri.xsl"/>`, 'uri.xsl', ''],
    ['urn:publicid:-:X:DTD+A:EN', byPublic('public'), 'public/a.dtd', ''],
    ['sub/../a.xsl', '', 'a.xsl', ''],
    ['', '<uriSuffix uriSuffix="main.xsl" uri="other.xsl"/>', 'main.xsl', ''],
  ])('takes %j through %s', (href, entries, file, fragment) => {
    const files = new Workspace({
      main: xmlCatalog(entries),
      'more.xml': xmlCatalog('<uri name="cfg:a" uri="delegated.xsl"/>'),
    });
    expect(files.loader('main').resolve(href, files.uri('main.xsl'))).toBe(files.uri(file) + fragment);
  });

  it('asks XML_CATALOG_FILES after the named catalogs', () => {
    const files = new Workspace({ named: 'URI cfg:a first', one: 'URI cfg:a second', two: 'URI cfg:b third' });
    vi.stubEnv('XML_CATALOG_FILES', `${files.uri('one')} ${files.uri('two')}`);
    const loader = files.loader('named');
    const answers = ['cfg:a', 'cfg:b', 'cfg:c'].map((href) => loader.resolve(href, files.uri('a')));
    expect(answers).toEqual([files.uri('first'), files.uri('third'), 'cfg:c']);
  });

  it('traces the entry of a hit, and the catalogs of a miss', () => {
    const files = new Workspace({ main: 'CATALOG more', more: '\nURI cfg:a a.xsl' });
    const loader = files.loader('main');
    for (const href of ['cfg:a', 'cfg:b']) loader.resolve(href, files.uri('a'));
    expect(files.traces[0]).toContain(`${files.file('more')}:${files.placeOf('more', 'URI').line}`);
    expect(files.traces[1]).toContain(`no entry in ${files.file('main')}, ${files.file('more')}`);
  });
});

describe('a faulty catalog', () => {
  const faults = [
    [xmlCatalog('<public publicId="a" uri="b">'), '</catalog>'],
    [xmlCatalog('<public publicID="a" uri="b"/>'), '<public'],
    [xmlCatalog('<group prefer="yes"/>'), '<group'],
    ['\n<project/>', '<project'],
    ['OVERRIDE YES\nPUBLIC "a"" "b"', '" "b"'],
    ['PUBLIC "a" "b.dtd\nPUBLIC "c" "d"', '"b.dtd'],
    ['PUBLIC "a" "b"\nPUBLIK "c" "d"', 'PUBLIK'],
    ['PUBLIC "a" "b"\n-- open', '-- open'],
  ];

  it.each(faults)('is an error at its line when it is named: %j', (text, marker) => {
    const files = new Workspace({ main: text });
    expect(problemOf(() => files.loader('main'))).toMatchObject({
      place: files.placeOf('main', marker),
      blame: 'configuration',
    });
  });

  it.each(faults)('is a warning at its line when it is chained: %j', (text, marker) => {
    const files = new Workspace({ main: 'CATALOG bad CATALOG good', bad: text, good: 'URI cfg:a a.xsl' });
    expect(files.loader('main').resolve('cfg:a', files.uri('b'))).toBe(files.uri('a.xsl'));
    expect(files.warnings.map(({ place }) => place)).toEqual([files.placeOf('bad', marker)]);
  });

  it('that is missing is named, at the entry that leads to it', () => {
    const files = new Workspace({ main: xmlCatalog(next('absent.xml')) });
    expect(problemOf(() => files.loader('absent.xml')).message).toContain(files.file('absent.xml'));
    files.loader('main');
    expect(files.warnings).toEqual([
      { message: expect.stringContaining('absent.xml'), place: files.placeOf('main', '<nextCatalog') },
    ]);
  });

  it('has its cycle named once, and still works', () => {
    const files = new Workspace({ a: 'CATALOG b CATALOG c', b: 'CATALOG a', c: 'URI cfg:a a.xsl' });
    expect(files.loader('a').resolve('cfg:a', files.uri('x'))).toBe(files.uri('a.xsl'));
    const cycle = ['a', 'b', 'a'].map((name) => files.file(name)).join(' → ');
    expect(files.warnings.map(({ message }) => message)).toEqual([expect.stringContaining(cycle)]);
  });

  it('is named when its entry leads to no file', () => {
    const files = new Workspace({
      main: xmlCatalog(`${byPublic('gone')}<uri name="cfg:a" uri="gone.xsl"/>`),
      'in.xml': `<!DOCTYPE a PUBLIC "${publicId}" "a.dtd"><a/>`,
    });
    const entry = `entry at ${files.file('main')}:${files.placeOf('main', '<public').line}`;
    const loader = files.loader('main');
    expect(problemOf(() => loader.loadTree(loader.resolve('cfg:a', files.uri('x')))).message).toContain(entry);
    expect(files.xml('in.xml', loader)).toBe('<a/>');
    expect(files.warnings[0].message).toContain(entry);
    files.write({ 'a.dtd': '<!ATTLIST a from CDATA "beside">' });
    expect(files.xml('in.xml', files.loader('main'))).toBe('<a from="beside"/>');
  });
});

it("reads a catalog's own parameter entities", () => {
  const files = new Workspace({
    'catalog.xml': `<!DOCTYPE catalog [<!ENTITY % places SYSTEM "conf/places.ent">%places;]>
      <catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:a" uri="&home;/a.xml"/></catalog>`,
    'conf/places.ent': '<!ENTITY home "lib">',
  });
  expect(files.loader('catalog.xml').resolve('urn:a', files.uri('in.xml'))).toBe(files.uri('lib/a.xml'));
});
