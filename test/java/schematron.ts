import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { packagePath } from '../../src/package-path';
import type { Project } from '../support/project';
import { plainSaxon } from './plain-saxon';

/** The stylesheets of each of Schematron's compilers, in their order. They are installed on first use. */
export function schematronCompilers() {
  const [second, first, skeleton] = execFileSync(packagePath('.ci', 'install-schematron'), { encoding: 'utf8' })
    .trim()
    .split('\n');
  const inFolder = (folder: string, ...names: string[]) => names.map((name) => path.join(folder, `${name}.xsl`));
  return {
    SchXslt2: inFolder(second, 'transpile'),
    'SchXslt 1': inFolder(first, '2.0/pipeline-for-svrl'),
    'SchXslt 1 for XSLT 1.0': inFolder(first, '1.0/include', '1.0/expand', '1.0/compile-for-svrl'),
    skeleton: inFolder(skeleton, 'iso_dsdl_include', 'iso_abstract_expand', 'iso_svrl_for_xslt2'),
  };
}

/** Compiles a schema with plain Saxon, to `compiled.xsl`. */
export async function compilePlainly(project: Project, schema: string, steps: string[]): Promise<void> {
  for (const [at, step] of steps.entries()) {
    const output = at === steps.length - 1 ? 'compiled.xsl' : `step${at}.xml`;
    await plainSaxon([`-xsl:${step}`, `-s:${at === 0 ? schema : `step${at - 1}.xml`}`, `-o:${output}`], project.folder);
    // It has copies of the schema's markers.
    fs.rmSync(project.path(`step${at - 1}.xml`), { force: true });
  }
}
