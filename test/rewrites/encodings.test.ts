import fs from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { encodeResult } from '../../src/engine/encode-result';
import { debug, Project, transform } from '../support/dap-client';
import { runCli, startProcess } from '../support/executable';

// With a declaration, or the plain engine would take the file's encoding from xsl:output.
const module = (body: string) => `<?xml version="1.0" encoding="UTF-8"?>
  <xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">${body}</xsl:stylesheet>`;
const declared = (encoding: string, body: string) => `<?xml version="1.0" encoding="${encoding}"?>${body}`;
const bytesOf = (project: Project, name: string) => fs.readFileSync(project.path(name));

test('bytes equal those of xslt3 in the encodings that it can write', async () => {
  const project = Project.create({
    'in.xml': '<p title="é€">é€ 𝄞</p>',
    'main.xsl': module(`<xsl:output encoding="ISO-8859-1"/>
      <xsl:template match="/">
        <xsl:copy-of select="."/>
        <xsl:for-each select="'iso-8859-1', 'utf-8'">
          <xsl:result-document href="{.}.html" encoding="{.}"><html><head/>é€</html></xsl:result-document>
        </xsl:for-each>
      </xsl:template>`),
  });
  const plain = [require.resolve('xslt3'), '-xsl:main.xsl', '-s:in.xml', '-o:plain/out.xml'];
  await startProcess(process.execPath, plain, { cwd: project.folder }).finished;
  await transform(project, { output: 'ours/out.xml' });
  for (const name of ['out.xml', 'iso-8859-1.html', 'utf-8.html']) {
    expect(bytesOf(project, `ours/${name}`)).toEqual(bytesOf(project, `plain/${name}`));
  }
  const { bytes } = await runCli(['run', 'main.xsl', 'in.xml'], { cwd: project.folder });
  expect(bytes).toEqual(bytesOf(project, 'plain/out.xml'));
});

test('results are written in encodings that the engine lacks', async () => {
  const dap = await debug(
    {
      'in.xml': '<p>é€日</p>',
      'base.xsl': module('<xsl:output encoding="UTF-16"/><xsl:output name="jp" encoding="Shift_JIS"/>'),
      'main.xsl': module(`<xsl:import href="base.xsl"/><xsl:output encoding="windows-1252"/>
        <xsl:template match="/">
          <xsl:copy-of select="."/>
          <xsl:result-document href="inherited.xml">
            <xsl:result-document href="named.xml" format="{'j'}p"><xsl:copy-of select="."/></xsl:result-document>
            <xsl:copy-of select="."/><!--@nested-->
          </xsl:result-document>
          <xsl:result-document href="wide.xml" encoding="UTF-16"><xsl:copy-of select="."/></xsl:result-document>
          <xsl:result-document href="big.txt" encoding="UTF-{16}BE" method="text">é</xsl:result-document>
          <xsl:result-document href="marked.txt" encoding="UTF-8" method="text" byte-order-mark="yes">é</xsl:result-document>
          <xsl:result-document href="page.html" encoding="ISO-8859-15" indent="no"><html><head/>€日</html></xsl:result-document>
        </xsl:template>`),
    },
    { breakAt: ['nested'] },
  );
  await dap.stopped();
  await dap.step('stepBack');
  const western = declared('windows-1252', '<p>é€&#26085;</p>');
  expect(await dap.finish()).toMatchObject({ result: western, stderr: '' });
  const written = (name: string) => bytesOf(dap.project, name);
  expect(written('inherited.xml')).toEqual(iconv.encode(western, 'windows-1252'));
  expect(written('named.xml')).toEqual(iconv.encode(declared('Shift_JIS', '<p>&#233;&#8364;日</p>'), 'Shift_JIS'));
  expect(written('wide.xml').toString('utf16le')).toBe(`\uFEFF${declared('UTF-16', '<p>é€日</p>')}`);
  expect(written('big.txt').toString('hex')).toBe('00e9');
  expect(written('marked.txt').toString('hex')).toBe('efbbbfc3a9');
  expect(written('page.html').toString('latin1')).toContain('charset=ISO-8859-15"></head>\xa4&#26085;</html>');
});

describe('a character that the encoding lacks', () => {
  const encode = (text: string, method?: string) => encodeResult(text, { encoding: 'KOI8-R', method }).text;

  test.each([
    ['xml', '<я a="é>" b=\'"é\'>é𝄞<!--я--></я>', '<я a="&#233;>" b=\'"&#233;\'>&#233;&#119070;<!--я--></я>'],
    ['xml', '<a><![CDATA[<é>]]></a>', '<a><![CDATA[<]]>&#233;<![CDATA[>]]></a>'],
    ['xml', '<script>é</script>', '<script>&#233;</script>'],
    ['html', '<script src="é"></script>é<script>a</script>', '<script src="&#233;"></script>&#233;<script>a</script>'],
    ['json', '"é𝄞"', '"\\u00e9\\ud834\\udd1e"'],
  ])('is escaped in %s: %s', (method, text, expected) => expect(encode(text, method)).toBe(expected));

  test.each([
    ['xml', '<é/>'],
    ['xml', '<a é="1"/>'],
    ['xml', '<!--é-->'],
    ['xml', '<?pi a>é?>'],
    [undefined, '<html><script>a<b="é"</script></html>'],
    ['text', 'é'],
  ])('is refused in %s: %s', (method, text) => {
    expect(() => encode(text, method)).toThrow('U+00E9 cannot be written in KOI8-R');
  });
});
