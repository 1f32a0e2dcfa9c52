import fs from 'node:fs';
import { unzipSync } from 'fflate';
import { parse } from 'jsonc-parser';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { type CodeServer, startCodeServer } from '../support/code-server';
import { packagedExtension } from '../support/packaged';
import { slowToCompile } from '../support/processes';
import { type Files, Project, stylesheet } from '../support/project';
import { testInFullRun } from '../support/sample';
import { Workbench } from '../support/workbench';

const patiently = { timeout: 60_000 };
const inBrowser = { timeout: 300_000 };
let vsixFile: string;
let server: CodeServer;
let browser: Browser;

beforeAll(async () => {
  vsixFile = await packagedExtension();
  server = await startCodeServer(vsixFile);
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
});

afterAll(async () => {
  await browser?.close();
  await server?.stop();
});

/** A folder with a name fit for a screenshot. */
function workspace(name: string, files: Files = {}): Project {
  const project = new Project(Project.create().path(name));
  if (fs.existsSync(packagePath('samples', name))) {
    fs.cpSync(packagePath('samples', name), project.folder, { recursive: true });
  }
  project.write(files);
  return project;
}

async function openTrusted(project: Project, file: string): Promise<Workbench> {
  const code = await Workbench.open(browser, server.url, project, file);
  await code.answerTrust('Yes, I trust');
  await code.debugButton.waitFor();
  return code;
}

function expectPausedAt(code: Workbench, text: string) {
  return expect
    .poll(() => code.linesUnder('.debug-top-stack-frame-line'), patiently)
    .toEqual([expect.stringContaining(text)]);
}

function preview(code: Workbench) {
  return code.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
}

test('the package is small, and holds SaxonJS unmodified with its licence', () => {
  const vsix = fs.readFileSync(vsixFile);
  expect(vsix.length).toBeLessThan(15e6);
  const entries = unzipSync(vsix);
  for (const folder of ['node_modules/saxon-js', 'node_modules/xslt3']) {
    for (const file of fs.readdirSync(packagePath(folder))) {
      const shipped = entries[`extension/${folder}/${file}`];
      expect(fs.readFileSync(packagePath(folder, file)).equals(shipped), file).toBe(true);
    }
  }
  expect(Object.keys(entries).filter((name) => name.endsWith('.node'))).toEqual([]);
  expect(Buffer.from(entries['extension/LICENCES.md']).toString()).toMatch(/Saxon-HE.*saxon-js 2.*slimdom \S+ \| MIT/s);
  const pictures = Buffer.from(entries['extension/readme.md'])
    .toString()
    .match(/(?<=\]\()\S+\.png/g);
  expect(Object.keys(entries)).toEqual(
    expect.arrayContaining(['icon.png', ...pictures].map((name) => `extension/${name}`)),
  );
  const forJava = ['saxon/Saxon-HE-12.9.jar', 'licences/Saxon-HE.txt', 'host-10.jar', 'watcher-13.jar', 'agent.jar'];
  expect(Object.keys(entries)).toEqual(expect.arrayContaining(forJava.map((name) => `extension/java/${name}`)));
});

test('break, look, evaluate, step and see the result', inBrowser, async () => {
  const code = await openTrusted(workspace('manual'), 'custom.xsl');
  const { keyboard } = code.page;
  await code.setBreakpoint('<xsl:if test=');
  await keyboard.press('F5');
  await expectPausedAt(code, '<xsl:if test=');
  await code.see('.editor-instance .view-line', /\$anchor\s=\s"?tea-1/);
  await code.tidyDebugView();
  await code.see('.debug-variables .monaco-list-row', /\$anchor.*tea-1/);

  await code.find('.debug-variables .monaco-list-row', 'Context').click();
  await code
    .find('.debug-variables .monaco-list-row', /element\(step\)|<step/)
    .locator('.monaco-tl-twistie')
    .click();
  await code.see('.debug-variables .monaco-list-row', /@importance.*required/);

  await code.evaluate('normalize-space(cmd)');
  await code.see('.repl .evaluation-result', 'Fill the kettle and press Boil.');
  await code.screenshot('paused');

  await expect.poll(() => code.hoverOver('name="anchor"', '$step-number'), patiently).toBe('1');
  await code.screenshot('hover');

  await keyboard.press('F10');
  await expectPausedAt(code, '<xsl:apply-templates select="cmd, note"/>');
  await keyboard.press('F5');
  await code.see('.editor-instance .view-line', /\$anchor\s=\s"?tea-2/);
  await keyboard.press('F5');
  await preview(code).locator('h1', { hasText: 'Making tea' }).waitFor();
  await code.screenshot('preview');
  await code.find('.tab', /^tea\.result\.html/).click();
  await code.line('<li id="tea-2">').waitFor();
});

test(
  'F5 asks for the source once, the preview loads local files but runs no scripts, and an error replaces the result',
  inBrowser,
  async () => {
    const page = (expression: string) =>
      stylesheet(`<xsl:template match="/">
  <html><head><link rel="stylesheet" href="css/page.css"/></head>
  <body><img src="images/dot%201.svg"/><p id="p">untouched</p><script>document.getElementById('p').textContent = 'scripted'</script>
    <h1><xsl:value-of select="${expression}"/></h1>
  </body></html>
</xsl:template>`);
    const project = workspace('page', {
      'main.xsl': page('/name'),
      'css/page.css': 'h1 { color: rgb(1, 2, 3) }',
      'images/dot 1.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>',
      'a.xml': '<name>A</name>',
      'b.xml': '<name>Bo</name>',
    });
    const code = await openTrusted(project, 'main.xsl');
    await code.clickLine('<h1>');
    await code.page.keyboard.press('F5');
    await code.see('.quick-input-title', 'Source document for main.xsl');
    await code.see('.quick-input-list', 'No source document');
    await code.screenshot('ask');
    await code.pick('b.xml');
    await preview(code).locator('h1', { hasText: 'Bo' }).waitFor();
    expect(await preview(code).locator('#p').textContent()).toBe('untouched');
    await expect
      .poll(
        () =>
          preview(code)
            .locator('h1')
            .evaluate((h1) => getComputedStyle(h1).color),
        patiently,
      )
      .toBe('rgb(1, 2, 3)');
    await expect
      .poll(
        () =>
          preview(code)
            .locator('img')
            .evaluate((img) => img.naturalWidth),
        patiently,
      )
      .toBe(7);

    await code.sessionEnded();
    project.write({ 'main.xsl': page('$missing') });
    await code.clickLine('<h1>');
    await code.page.keyboard.press('F5');
    await code.see('.editor-instance .squiggly-error');
    await code.command('Problems: Focus on Problems View');
    await code.see(
      '.markers-panel .monaco-list-row',
      new RegExp(`XPST0008.*Ln ${project.lineOf('main.xsl', '<h1>')},`),
    );
    await expect.poll(() => code.tabs(), patiently).toEqual(['main.xsl']);
    await code.screenshot('problems');
    await code.clickLine('<h1>');
    await code.page.keyboard.insertText(' ');
    await code.page.locator('.editor-instance .squiggly-error').waitFor({ state: 'detached' });
  },
);

testInFullRun(
  'an XML file follows its instruction; the result leads to its writer; coverage shades',
  inBrowser,
  async () => {
    const code = await openTrusted(workspace('orders'), 'orders.xml');
    await code.clickLine('<orders>');
    await code.command('XSLT: Run with Coverage');
    await code.line('<region name="south"').waitFor();

    const { x, y } = await code.pointAt('<region name="south"', 'south');
    await code.page.mouse.dblclick(x, y);
    await code.command('XSLT: Go to the Instruction That Wrote This');
    await code.see('.notification-list-item', /Written by .*order\[2\]/);
    await expect
      .poll(() => code.linesUnder('.selected-text'), patiently)
      .toContainEqual(expect.stringContaining('{$total}'));
    await expect
      .poll(() => code.linesUnder('[class*="TextEditorDecorationType"]'), patiently)
      .toEqual(['<xsl:template name="empty-report">', '<report currency="{$currency}"/>']);
    await code.screenshot('origin-and-coverage');
  },
);

test('the output follows each step, an empty step is marked, and a writer offers its callers', inBrowser, async () => {
  const project = workspace('prices', {
    'main.xsl': stylesheet(`<xsl:output indent="yes"/>
<xsl:template match="/">
  <list>
    <xsl:apply-templates select="shop/item"/>
  </list>
</xsl:template>
<xsl:template match="item">
  <name><xsl:value-of select="@name"/></name>
  <xsl:variable name="cost">
    <xsl:value-of select="details/price"/>
  </xsl:variable>
  <cost><xsl:value-of select="$cost"/></cost>
</xsl:template>`),
    'in.xml': '<shop><item name="Tea"><details><Price>3</Price></details></item></shop>',
  });
  const code = await openTrusted(project, 'main.xsl');
  const view = code.page.locator('.monaco-editor[data-uri^="xslt-output"]');
  const marked = '[class*="TextEditorDecorationType"]';
  const expectOutput = (text: string) =>
    expect.poll(async () => (await view.locator('.view-lines').innerText()).replace(/\s/g, ''), patiently).toBe(text);
  await code.setBreakpoint('<name>');
  await code.debugButton.click();
  await code.pick('in.xml');
  await expectPausedAt(code, '<name>');
  await code.debugAction('Show Output So Far');
  await expectOutput('<list>');

  await code.debugAction('Step Over');
  await expectOutput('<list><name>');
  await code.debugAction('Step Over');
  await expectOutput('<list><name>Tea</name>');
  await expect.poll(() => code.textsUnder(view, marked), patiently).toEqual(['Tea</name>']);
  await code.screenshot('output');
  await code.debugAction('Step Back');
  await expectOutput('<list><name>');

  await code.setBreakpoint('details/price');
  await code.debugAction('Continue');
  await expectPausedAt(code, 'details/price');
  await expect.poll(() => code.remarksIn(view), patiently).toContain('The run is building the variable $cost');
  const stylesheetEditor = code.page.locator('.editor-instance .monaco-editor[data-uri$="main.xsl"]');
  await expect.poll(() => code.textsUnder(stylesheetEditor, marked), patiently).toEqual(['price']);
  await code.pointAt('details/price', 'price');
  await code.see('.monaco-hover', /letter\scase.*details\/Price/s);
  await code.screenshot('empty-step');

  await code.debugAction('Continue');
  await code.sessionEnded();
  await code.see('.tab.active', 'in.result.xml');
  const { x, y } = await code.pointAt('<name>Tea', 'Tea');
  await code.page.mouse.dblclick(x, y);
  await code.command('XSLT: Go to the Instruction That Wrote This');
  await code.find('.notification-list-item .monaco-button', 'Show Callers').click();
  await code.pick('match="/"');
  await expect
    .poll(() => code.linesUnder('.selected-text'), patiently)
    .toContainEqual(expect.stringContaining('select="shop/item"'));
});

test('from a wrong page to its cause: a click, an element, the hits of a line, two runs', inBrowser, async () => {
  const main = (unit: string) =>
    stylesheet(`<xsl:template match="shop">
  <html><body onload="document.title = 'scripted'"><xsl:apply-templates select="item[@price]"/></body></html>
</xsl:template>
<xsl:template match="item">
  <p><xsl:value-of select="@name"/>
    <b><xsl:value-of select="@price || '${unit}'"/></b>
  </p>
</xsl:template>`);
  const project = workspace('causes', {
    'main.xsl': main('p'),
    'in.xml': `<?xml-stylesheet type="text/xsl" href="main.xsl"?>
<shop>
  <item name="Tea" price="3"/>
  <item name="Jam"/>
  <item name="Rye" price="7"/>
</shop>`,
  });
  const code = await openTrusted(project, 'in.xml');
  const row = (text: string | RegExp) => code.find('.panel .monaco-list-row', text);
  await code.line('"Jam"').click({ button: 'right' });
  await code.chooseInMenu('Follow This Element');
  await row(/leaves.it.out,.by.the.predicate.\[@price\]/).waitFor();
  await code.screenshot('follow');
  await row('1. Lost').click();
  await expectPausedAt(code, 'item[@price]');

  await code.clickLine('<b>');
  await code.command('XSLT: Show Every Hit of This Line');
  await code.answer('@price * 2');
  await row(/2\..*item\[3\].*14/).click();
  await expectPausedAt(code, '<b>');
  await code.screenshot('hits');
  await code.evaluate('string(@name)');
  await code.see('.repl .evaluation-result', 'Rye');
  await code.debugAction('Continue');
  await code.sessionEnded();

  await preview(code).locator('b', { hasText: '7p' }).click();
  await code.see('.notification-list-item', /Written by .*item\[3\]/);
  await expect
    .poll(() => code.linesUnder('.selected-text'), patiently)
    .toContainEqual(expect.stringContaining('@price ||'));
  expect(await preview(code).locator('title').count()).toBe(0);

  project.write({ 'main.xsl': main('c') });
  await code.line("'c'").waitFor();
  await code.page.keyboard.press('F5');
  await code.pick('in.xml');
  await preview(code).locator('b', { hasText: '7c' }).waitFor();
  await code.sessionEnded();
  await code.command('XSLT: Compare with the Run Before');
  await row('"7c" by xsl:value-of at ./main.xsl').waitFor();
  const now = code.page.locator('.monaco-diff-editor .modified');
  await expect
    .poll(() => code.remarksIn(now), patiently)
    .toContain(`xsl:value-of at main.xsl:${project.lineOf('main.xsl', '<b>')}`);
  await code.screenshot('diff');
});

testInFullRun(
  'a configuration for the current file works, and an output file opens beside the stylesheet',
  inBrowser,
  async () => {
    const initial = {
      type: 'xslt',
      request: 'launch',
      name: 'current',
      stylesheet: `\${file}`,
      xml: `\${command:xsltSource}`,
    };
    const configurations = [{ ...initial, output: 'out/totals.xml', params: { currency: 'GBP' } }];
    const project = workspace('orders', { '.vscode/launch.json': JSON.stringify({ configurations }) });
    const code = await openTrusted(project, 'report.xsl');
    await code.clickLine('<xsl:output');
    await code.page.keyboard.press('F5');
    await code.pick('orders.xml');
    await code.line('<report currency="GBP">').waitFor();
    await code.see('.editor-group-container:not(.active) .tab', 'totals.xml');
    await code.line('<xsl:output').waitFor();
  },
);

testInFullRun('a long compile shows progress, can be cancelled, and offers Java', inBrowser, async () => {
  const configurations = [{ type: 'xslt', request: 'launch', name: 'slow', stylesheet: 'main.xsl', xml: 'in.xml' }];
  const files = { 'main.xsl': slowToCompile(), 'in.xml': '<a>from the source</a>' };
  const launchFile = { '.vscode/launch.json': JSON.stringify({ configurations }) };
  const code = await openTrusted(workspace('slow', { ...files, ...launchFile }), 'main.xsl');
  await code.clickLine('<xsl:stylesheet');
  await code.page.keyboard.press('F5');
  await code.see('.notification-list-item', 'Compiling main.xsl');
  await code.see('.notification-list-item', 'Java compiles this stylesheet much faster');
  await code.screenshot('progress');
  await code.find('.notification-list-item .monaco-button', 'Cancel').click();
  await code.sessionEnded();
  expect(await code.page.locator('.tab').count()).toBe(1);
  await code.find('.notification-list-item .monaco-button', 'Switch to Java').click();
  await code.line('from the source').waitFor();
  await code.command('Debug Console: Focus on Debug Console View');
  await code.see('.repl', 'Engine: saxon-java');
});

test(
  'F5 in a module runs its importer, the console is calm, and an edit at a stop misleads nobody',
  inBrowser,
  async () => {
    const parts = ['lib/mod.xsl', 'lib/a.xsl', 'lib/b.xsl'];
    const project = workspace('modules', {
      ...Object.fromEntries(parts.map((name) => [name, stylesheet('')])),
      'main.xsl': stylesheet(`${parts.map((name) => `<xsl:import href="${name}"/>`).join('')}
<xsl:param name="year" required="yes"/>
<xsl:template match="/"><list><xsl:apply-templates select="shop/item"/></list></xsl:template>`),
      'lib/mod.xsl': stylesheet(`<xsl:template match="item">
  <xsl:variable name="label" select="@name || ' ' || $year"/>
  <first/>
  <xsl:value-of select="$label"/>
</xsl:template>`),
      'in.xml': '<shop><item name="Tea"/></shop>',
    });
    const code = await openTrusted(project, 'lib/mod.xsl');
    const { keyboard } = code.page;
    await code.setBreakpoint('<first/>');
    await keyboard.press('F5');
    await code.see('.quick-input-title', 'Source document for main.xsl');
    await code.pick('in.xml');
    await code.see('.quick-input-title', 'Required parameter $year');
    await code.answer('2031');
    await expectPausedAt(code, '<first/>');
    await code.see('.debug-variables .monaco-list-row', /\$label.*Tea.2031/);

    await code.evaluate(':why');
    await code.see('.repl .monaco-list-row', 'Read 5 files');
    expect(await code.page.locator('.repl .value.warn, .repl .monaco-list-row:has-text("Read ./")').count()).toBe(0);
    await code.command('View: Close All Editors');
    await code.find('.repl a.link', /^\.\/lib\/mod.xsl:\d+/).click({ modifiers: ['ControlOrMeta'] });
    await expectPausedAt(code, '<first/>');

    await code.clickLine('<xsl:template match="item">');
    await keyboard.insertText('<!-- one -->\n<!-- two -->\n');
    await code.debugAction('Step Over');
    await expectPausedAt(code, 'select="$label"');
    await code.command('File: Save All Files');
    await code.see('.repl .monaco-list-row', 'Reloading, as ./lib/mod.xsl was saved');
    // The old stop stays until the new run has compiled, and is on the same line.
    await code.see('.sidebar .pane-header', 'Paused on reload');
    await code.screenshot('edited');
    await expectPausedAt(code, 'select="$label"');
    await code.debugAction('Continue');
    await code.sessionEnded();
    await code.clickLine('Tea 2031</list>');
    expect(await code.find('.repl').innerText()).not.toContain('</list>');

    await keyboard.press('F5');
    await expectPausedAt(code, '<first/>');
    await code.debugAction('Stop');
    await code.sessionEnded();
    await code.find('.sidebar a', 'create a launch.json file').click();
    await code.see('.tab', 'launch.json');
    expect(parse(project.read('.vscode/launch.json')).configurations).toMatchObject([
      { stylesheet: `\${workspaceFolder}/main.xsl`, xml: `\${workspaceFolder}/in.xml`, params: { year: '2031' } },
    ]);
  },
);

testInFullRun(
  "F5 on a DITA topic finds its map and the toolkit, and in a plug-in's file repeats that",
  inBrowser,
  async () => {
    const project = workspace('dita-guide');
    fs.rmSync(project.path('.vscode'), { recursive: true });
    project.write({ 'plugin/plugin.xml': '<plugin id="notes"/>', 'plugin/notes.xsl': stylesheet('') });
    const code = await openTrusted(project, 'topics/descale.dita');
    await code.setBreakpoint('<prereq');
    await code.page.keyboard.press('F5');
    await code.see('.debug-call-stack .stack-frame', /\.xsl/);
    await code.see('.repl .monaco-list-row', 'Preprocessing ./guide.ditamap for xhtml');
    await code.tidyDebugView();
    await code.find('.debug-variables .monaco-list-row', 'Context').click();
    await code.see('.debug-variables .monaco-list-row', /item.*<prereq/);
    await code.see('.debug-call-stack .stack-frame', 'dita2xhtml.xsl');
    await code.screenshot('dita');
    project.write({
      'topics/descale.dita': project.read('topics/descale.dita').replace('<cmd>', '<cmd><keyword keyref="nowhere"/>'),
    });
    await code.command('Problems: Focus on Problems View');
    await code.see('.markers-panel .monaco-list-row', 'No map defines the key "nowhere"');
    expect(await code.framesWithHiddenLine()).toEqual([]);
    await code.command('Remove All Breakpoints');
    await code.debugAction('Continue');
    const weightOfTitle = () =>
      preview(code)
        .locator('.notetitle, .cautiontitle')
        .evaluate((title) => getComputedStyle(title).fontWeight);
    await expect.poll(weightOfTitle, patiently).toBe('700');
    await code.sessionEnded();

    await code.openFile('plugin/notes.xsl');
    await code.page.keyboard.press('F5');
    await code.command('Debug Console: Focus on Debug Console View');
    await code.see('.repl .monaco-list-row', 'Reusing the preprocessed files');
  },
);

testInFullRun("a build is offered, and so are DeltaXML's tasks and Oxygen's scenarios", inBrowser, async () => {
  const task = {
    type: 'xslt-js',
    label: 'Summary task',
    xsltFile: 'my sheets/main.xsl',
    xmlSource: `\${file}`,
    relocate: 'on',
  };
  const project = workspace('setups', {
    'build.xml': '<project><echo>from the build</echo></project>',
    'shop.xpr': fs.readFileSync(packagePath('test', 'fixtures', 'setups', 'shop.xpr')),
    '.vscode/tasks.json': JSON.stringify({ version: '2.0.0', tasks: [task] }),
    'my sheets/main.xsl': stylesheet(`<xsl:param name="f:count"/>
<xsl:template match="/"><by-task/></xsl:template>
<xsl:template match="/" mode="summary"><by-scenario count="{$f:count}"/></xsl:template>`),
    'in.xml': '<?xml-stylesheet type="text/xsl" href="my%20sheets/main.xsl"?><shop/>',
  });
  const code = await openTrusted(project, 'my sheets/main.xsl');
  await code.debugButton.click();
  await code.pick('Run the build: ant');
  await code.see('.repl', 'from the build');
  await code.sessionEnded();

  const start = async (name: string) => {
    await code.openFile('in.xml');
    await code.command('Debug: Select and Start Debugging');
    await code.pick('XSLT...');
    await code.pick(name);
  };
  await start('Summary task (tasks.json)');
  await code.line('<by-task/>').waitFor();
  await code.see('.repl .value.warn', /The.task's."relocate".is.left.out/);
  await code.sessionEnded();
  await start('Summary (shop.xpr)');
  await code.line('<by-scenario count="3"/>').waitFor();
});

test('a save at a stop comes back to it with a new preview, and a bad one shows its error', inBrowser, async () => {
  const main = (unit: string) =>
    stylesheet(`<xsl:template match="shop"><html><body><xsl:apply-templates select="item"/></body></html></xsl:template>
<xsl:template match="item">
  <b><xsl:value-of select="@price || ${unit}"/></b>
</xsl:template>`);
  const project = workspace('reload', { 'main.xsl': main("'p'"), 'in.xml': '<shop><item price="3"/></shop>' });
  const code = await openTrusted(project, 'main.xsl');
  await code.setBreakpoint('<b>');
  await code.page.keyboard.press('F5');
  await code.pick('in.xml');
  await expectPausedAt(code, '<b>');
  project.write({ 'main.xsl': main("'c'") });
  await preview(code).locator('b', { hasText: '3c' }).click();
  await code.see('.notification-list-item', /Written by .*item/);

  project.write({ 'main.xsl': main('$unit') });
  await code.see('.repl .monaco-list-row', 'Nothing is reloaded');
  await preview(code).locator('b', { hasText: '3c' }).waitFor();
  project.write({ 'main.xsl': main("'d'") });
  await preview(code).locator('b', { hasText: '3d' }).waitFor();
  await expectPausedAt(code, '<b>');
});

test('the Test Explorer runs, covers and debugs XSpec', inBrowser, async () => {
  const code = await openTrusted(workspace('xspec'), 'label.xspec');
  const item = (label: string, state = '') =>
    code.find(`.test-explorer .monaco-list-row[aria-label^="${label}${state}"]`);
  await code.command('Testing: Focus on Test Explorer View');
  await item('label.xspec').waitFor();
  await code.command('Test: Run All Tests with Coverage');
  await item('label.xspec', ' (Failed)').locator('.monaco-tl-twistie').click();
  await item('a small jar', ' (Failed)').waitFor();
  await item('a large jar', ' (Passed)').waitFor();
  await code.see('.test-coverage-list-item', 'label.xsl');
  await code.command('Focus on Test Results View');
  await code.find('.panel .monaco-list-row', /a.small.jar.*the.result.has/).click();
  await code.see('.monaco-diff-editor .view-line', /Jam.0\.25.kg/);
  await code.see('.panel .monaco-list-row', /written.by.xsl:value-of.at.label.xsl:3/);
  await code.screenshot('tests');

  await item('a small jar').hover();
  await item('a small jar').locator('[aria-label^="Debug Test"]').click();
  await expectPausedAt(code, 'keeps its grams');
  await code.page.keyboard.press('Shift+F5');
  await code.sessionEnded();
});

test('F5 on a schema stops at its finding, which is then a problem', inBrowser, async () => {
  const code = await openTrusted(workspace('schematron'), 'invoice.sch');
  await code.page.keyboard.press('F5');
  await code.pick('invoice.xml');
  await expectPausedAt(code, 'id="SUM"');
  await code.see('.exception-widget', 'which has no @currency');
  await code.page.keyboard.press('F5');
  await code.sessionEnded();
  await code.find('.statusbar-item[id="status.problems"]').click();
  await code.see('.markers-panel .monaco-list-row', /The total is not the sum.*SUM/);
});

testInFullRun(
  "F5 in a base module offers the workspace's catalog, and finds the importer through it",
  inBrowser,
  async () => {
    const project = workspace('manual');
    fs.rmSync(project.path('.vscode'), { recursive: true });
    const code = await openTrusted(project, 'base/topic.xsl');
    await code.debugButton.click();
    await code.see('.quick-input-title', 'XML catalog');
    await code.pick('catalog.xml');
    await code.see('.quick-input-title', 'Source document for custom.xsl');
    await code.see('.quick-input-list', 'tea.dita');
    expect(await code.find('.quick-input-list').innerText()).not.toContain('catalog.xml');
    await code.pick('tea.dita');
    await preview(code).locator('h1', { hasText: 'Making tea' }).waitFor();
  },
);

test('the extension is off in an untrusted workspace', inBrowser, async () => {
  const code = await Workbench.open(browser, server.url, workspace('orders'), 'report.xsl');
  await code.answerTrust("No, I don't trust");
  await code.see('.statusbar-item', 'Restricted Mode');
  await code.command('View: Show Extensions');
  await code.find('.extensions-viewlet .extension-list-item', 'XSLT Debugger').click();
  await code.see('.extension-editor', 'Stylesheets can run code');
});
