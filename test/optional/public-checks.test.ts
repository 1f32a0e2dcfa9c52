// Takes checkouts of ConnectingEurope/eInvoicing-EN16931 from EN16931, and of xspec/xspec at v3.2.2 from XSPEC_CHECKOUT.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder } from '../../src/files';
import { onJava, saxonClasspath } from '../java/saxon';
import { debug, Project } from '../support/dap-client';

function checkout(variable: string): Project {
  if (!process.env[variable]) throw new Error(`Set ${variable} to a checkout.`);
  return new Project(process.env[variable]);
}

test.for(['schematron/EN16931-UBL-validation.sch', 'xslt/EN16931-UBL-validation.xslt'])(
  '%s names the missing currency',
  async (name) => {
    const rules = checkout('EN16931');
    const invoice = rules
      .read('ubl/examples/ubl-tc434-example1.xml')
      .replace('<cbc:TaxAmount currencyID="EUR">', '<cbc:TaxAmount>');
    const dap = await debug(
      { 'in.xml': invoice },
      { launch: { ...onJava(), stylesheet: rules.path(`ubl/${name}`) }, filters: ['assertion'] },
    );
    expect((await dap.stopped()).text).toMatch(/^BR-CO-15 /);
    expect(await dap.evaluate(':explain')).toMatch(
      /cac:TaxTotal\/cbc:TaxAmount \(in.xml:\d+\), which has no @currencyID/,
    );
  },
);

test("XSpec's tutorial tests get the verdicts of its own script", async () => {
  const xspec = checkout('XSPEC_CHECKOUT');
  const out = Project.create();
  const suites = filesUnder(xspec.path('tutorial')).filter(
    (file) =>
      file.endsWith('.xspec') &&
      /\s(stylesheet|schematron)=/.test(/<x:description[^>]*/.exec(xspec.read(file))?.[0] ?? ''),
  );
  expect(suites.length).toBeGreaterThan(15);
  const verdictsIn = (report: string) => report.match(/<test id="[^"]*"\s+(successful|pending)="[^"]*"/g);
  for (const file of suites) {
    const env = { ...process.env, SAXON_CP: saxonClasspath().join(path.delimiter), TEST_DIR: out.folder };
    const ofSchema = /\sstylesheet=/.test(/<x:description[^>]*/.exec(xspec.read(file))?.[0] ?? '') ? [] : ['-s'];
    execFileSync('bash', [xspec.path('bin/xspec.sh'), ...ofSchema, file], { env, stdio: 'pipe' });
    const own = fs.readFileSync(out.path(`${path.parse(file).name}-result.xml`), 'utf8');
    const { result } = await (await debug({}, { launch: { ...onJava(), stylesheet: file } })).finish();
    expect(verdictsIn(result), file).toEqual(verdictsIn(own));
    expect(verdictsIn(own), file).not.toBeNull();
  }
});
