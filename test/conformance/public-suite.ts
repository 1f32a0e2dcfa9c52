// Every launchable case of a checkout of w3c/xslt30-test, on one engine.
import { afterAll } from 'vitest';
import { engineUnderTest } from '../support/executable';
import { readCatalog } from './catalog';
import { javaSuite } from './java';
import { saxonJsSuite } from './saxonjs';
import { conformanceSuite } from './suite';

const folder = process.env.W3C_SUITE;
if (!folder) throw new Error('Set W3C_SUITE to the folder of a checkout of w3c/xslt30-test');
const { cases, leftOut } = readCatalog(folder, process.env.W3C_SETS?.split(','));
const { engine = 'saxonjs', classpath } = engineUnderTest();
if (engine !== 'saxonjs' && engine !== 'saxon-java') throw new Error(`There is no untouched ${engine} to compare with`);

afterAll(() => {
  const lines = Object.entries(leftOut).map(([need, count]) => `${count} left out, as they need ${need}`);
  console.log([`${cases.length} cases can be launched on ${engine}`, ...lines].join('\n'));
});
conformanceSuite(engine === 'saxonjs' ? saxonJsSuite : javaSuite(classpath), cases);
