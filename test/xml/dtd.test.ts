import { describe, expect, it } from 'vitest';
import { NotFound } from '../../src/xml';
import { problemOf, Workspace } from './workspace';

describe('entities', () => {
  it('are expanded in two stages, as in appendix D of the XML specification', () => {
    const files = new Workspace({
      'in.xml': `<!DOCTYPE a [
        <!ENTITY % indirect '&#37;declare;'>
        <!ENTITY % declare '&#60;!ENTITY e "&#38;#38;#38;&amp;&#60;b/>">'>
        %indirect;
      ]><a>&e;</a>`,
    });
    expect(files.xml()).toBe('<a>&amp;&amp;<b/></a>');
  });

  it('are found relative to the file that declares them, whatever its name', () => {
    const files = new Workspace({
      'in.xml': '<!DOCTYPE a [<!ENTITY % all SYSTEM "C# 100%\\é.ent">%all;]><a>&part;</a>',
      'C# 100%/é.ent': '<!ENTITY part SYSTEM "my%20part.xml">',
      'C# 100%/my part.xml': Buffer.from('<?xml encoding="ISO-8859-1"?>é', 'latin1'),
    });
    expect(files.xml()).toBe('<a>é</a>');
  });

  it('name their cycle', () => {
    const files = new Workspace({
      'in.xml': '<!DOCTYPE a [<!ENTITY x "&y;"><!ENTITY y "&z;"><!ENTITY z SYSTEM "z.xml">]><a>&x;</a>',
      'z.xml': 'and &y;',
      'loop.xml': '<!DOCTYPE a SYSTEM "loop.dtd"><a/>',
      'loop.dtd': '<!ENTITY % self SYSTEM "loop.dtd">%self;',
    });
    const problem = problemOf(() => files.xml());
    expect(problem.message).toContain('cycle: &y; → &z; → &y;');
    expect(problem.place).toEqual(files.placeOf('z.xml', '&y;'));
    expect(problemOf(() => files.xml('loop.xml')).message).toContain('%self; → %self;');
  });
});

describe('an external subset', () => {
  const dtd = `<!ENTITY % draft "IGNORE">
    <!ENTITY % name "b">
    <!ENTITY % common 'id ID #IMPLIED size (s|m) " m "'>
    <!ENTITY product "Kettle">
    <![ %draft; [ <!ATTLIST a status CDATA "draft"> <![IGNORE[ <![ junk ]]> ]]> ]]>
    <!ELEMENT a ((%name;)+ | c?)>
    <!ELEMENT b (#PCDATA | c)*>
    <!ATTLIST a status CDATA "final" of CDATA "&product;" xmlns CDATA #FIXED "urn:a">
    <!ATTLIST %name; %common; to IDREFS #IMPLIED>
    <!NOTATION png PUBLIC "PNG">
    <!ENTITY logo PUBLIC "-//X//Logo" "logo.png" NDATA png>`;
  const using = (internal: string, content = '<a/>') => `<!DOCTYPE a SYSTEM "dtd/a.dtd" [${internal}]>${content}`;

  it('supplies defaults, namespaces and types', () => {
    const files = new Workspace({ 'dtd/a.dtd': dtd, 'in.xml': using('', '<a of=" x "><b id=" i " to="i\n  i"/></a>') });
    expect(files.xml()).toBe('<a of=" x " status="final" xmlns="urn:a"><b id="i" to="i i" size="m"/></a>');
    expect(files.loader().loadText(files.uri('in.xml'))).toMatchObject({
      idAttributes: [{ element: 'b', attribute: 'id' }],
      idrefAttributes: [{ element: 'b', attribute: 'to' }],
      elementOnlyNames: ['a'],
      unparsedEntities: [{ name: 'logo', systemId: files.uri('dtd/logo.png'), publicId: '-//X//Logo' }],
      files: [files.file('in.xml'), files.file('dtd/a.dtd')],
    });
  });

  it('is parsed again only for an internal subset that changes it', () => {
    const files = new Workspace({ 'dtd/a.dtd': dtd });
    const loader = files.loader();
    let count = 0;
    const load = (internal: string) => {
      // A loader reads each file once.
      const name = `in${count++}.xml`;
      const xml = files.write({ [name]: using(internal) }).xml(name, loader);
      return [/status="(\w+)" of="(\w+)"/.exec(xml)?.slice(1), files.traces.filter((m) => /^Parsed/.test(m)).length];
    };
    expect(load('')).toEqual([['final', 'Kettle'], 1]);
    expect(load('<!ENTITY other "x"><!ATTLIST a status CDATA "mine">')).toEqual([['mine', 'Kettle'], 1]);
    expect(load('<!ENTITY % draft "INCLUDE">')).toEqual([['draft', 'Kettle'], 2]);
    expect(load('<!ENTITY product "Toaster">')).toEqual([['final', 'Toaster'], 3]);
    expect(load('')).toEqual([['final', 'Kettle'], 3]);
    expect(load('<!ENTITY % draft "INCLUDE">')).toEqual([['draft', 'Kettle'], 3]);
  });

  it.each([
    ['<!ELEMENT a ANY>\n<!ATTLIST a b CDATA oops>', 'oops'],
    ['<!ELEMENT a ANY>\n<![INCLUDE[ <!ELEMENT b ANY>', '<![INCLUDE'],
    ['<!ENTITY % bad "a ?">\n<!ELEMENT %bad;>', '%bad;>'],
  ])('is blamed for its own errors: %j', (text, marker) => {
    const files = new Workspace({ 'dtd/a.dtd': text, 'in.xml': using('') });
    expect(problemOf(() => files.xml()).place).toEqual(files.placeOf('dtd/a.dtd', marker));
  });
});

describe('what is not found', () => {
  const doctype = '\n<!DOCTYPE a PUBLIC "-//X//DTD A//EN" "http://example.invalid/a.dtd">';

  it('is one warning for a DTD', () => {
    const files = new Workspace({ 'in.xml': `${doctype}<a/>`, 'other.xml': `${doctype}<a/>` });
    const loader = files.loader();
    expect([files.xml('in.xml', loader), files.xml('other.xml', loader)]).toEqual(['<a/>', '<a/>']);
    expect(files.warnings).toEqual([
      {
        message: expect.stringMatching(/-\/\/X\/\/DTD A\/\/EN.*defaults.*network.*"catalogs"/),
        place: files.placeOf('in.xml', '<!DOCTYPE'),
      },
    ]);
  });

  it('is a warning for a module of a DTD', () => {
    const files = new Workspace({
      'in.xml': '<!DOCTYPE a [<!ENTITY % m SYSTEM "m.ent">%unknown;<!ENTITY e "x">%m;]><a>&e;</a>',
    });
    expect(files.xml()).toBe('<a>x</a>');
    expect(files.warnings.map(({ place }) => place)).toEqual(
      ['%unknown;', '%m;'].map((m) => files.placeOf('in.xml', m)),
    );
  });

  describe('keeps later declarations from being applied (XML 1.0, 5.1)', () => {
    const doctype =
      '<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY % m SYSTEM "m.ent">%m;<!ENTITY e "x"><!ATTLIST a b CDATA "1">]>';
    const workspace = (document: string) => new Workspace({ 'in.xml': document, 'a.dtd': '<!ATTLIST a c CDATA "2">' });

    it('in both subsets, with a warning', () => {
      const files = workspace(`${doctype}<a/>`);
      expect(files.xml()).toBe('<a/>');
      expect(files.warnings.at(-1)?.message).toContain('declared after %m; are left out too');
      expect(problemOf(() => workspace(`${doctype}<a>&e;</a>`).xml()).message).toContain('follows %m;');
    });

    it('unless the document is standalone, or the parser is libxml2', () => {
      expect(workspace(`<?xml version="1.0" standalone="yes"?>${doctype}<a>&e;</a>`).xml()).toBe(
        '<a b="1" c="2">x</a>',
      );
      const files = workspace(`${doctype}<a>&e;</a>`);
      const loader = files.loader();
      loader.follow({ parser: 'libxml2' });
      expect(loader.loadText(files.uri('in.xml')).text.trim()).toBe('<a b="1" c="2">x</a>');
    });
  });

  it('is named as the likely cause of an undeclared entity', () => {
    const problem = problemOf(() => new Workspace({ 'in.xml': `${doctype}<a>&nbsp;</a>` }).xml());
    expect(problem.message).toMatch(/&nbsp;.*-\/\/X\/\/DTD A\/\/EN.*"catalogs"/);
  });

  it('is an error at the reference for an entity', () => {
    const files = new Workspace({ 'in.xml': '<!DOCTYPE a [<!ENTITY e SYSTEM "e.xml">]>\n<a>&e;</a>' });
    const problem = problemOf(() => files.xml());
    expect(problem).toBeInstanceOf(NotFound);
    expect(problem.place).toEqual(files.placeOf('in.xml', '&e;'));
  });
});
