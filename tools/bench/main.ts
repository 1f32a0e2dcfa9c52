import fs from 'node:fs';
import os from 'node:os';
import { messageOf } from '../../src/problem';
import { assistants } from './assistants';
import { builds } from './builds';
import { dialects } from './dialects';
import { ditaOt4 } from './dita-ot-4';
import { java, xsltng } from './java';
import { depth, loop } from './loop';
import { scratch } from './measure';
import { questions } from './questions';
import { recordings } from './recordings';
import { heading } from './report';
import { schemas } from './schemas';
import { scripts } from './scripts';
import { small } from './small';
import { sources } from './sources';
import { dita, docbook } from './toolkits';

const PARTS: Record<string, () => Promise<void>> = {
  small,
  loop,
  depth,
  sources,
  dita,
  docbook,
  java,
  xsltng,
  dita4: ditaOt4,
  builds,
  scripts,
  dialects,
  recordings,
  questions,
  schemas,
  assistants,
};

async function main(names: string[]): Promise<void> {
  console.log(`Node ${process.version}, ${os.availableParallelism()} cores, ${os.cpus()[0]?.model}\n`);
  heading();
  for (const name of names.length > 0 ? names : Object.keys(PARTS)) {
    try {
      const part = PARTS[name];
      if (!part) throw new Error(`the parts are ${Object.keys(PARTS).join(', ')}`);
      await part();
    } catch (error) {
      console.error(`Cannot measure ${name}: ${messageOf(error)}`);
      process.exitCode = 1;
    }
  }
  fs.rmSync(scratch, { recursive: true, force: true });
  // An adapter of a part that failed would keep us waiting; it ends when we do.
  process.exit();
}

void main(process.argv.slice(2));
