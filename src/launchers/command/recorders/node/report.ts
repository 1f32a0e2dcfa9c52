import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { isFile, stampOf, textOf } from '../../../../files';
import type { Offer } from '../offer';
import { OFFERS_VARIABLE } from '../offer';

const folder = process.env[OFFERS_VARIABLE] ?? '';
const exportNote = (compiled: string | Buffer): string =>
  path.join(folder, `${createHash('sha1').update(compiled).digest('hex')}.source`);

/** Tells the debugger of a transformation that has ended, and waits until it lets go; see ../offer-folder.ts. */
export function reportRun(
  stylesheet: string | undefined,
  started: number,
  hasFailed: boolean,
  details: () => Partial<Offer>,
): void {
  try {
    const key = stylesheet ? `${stylesheet} ${stampOf(stylesheet)}` : 'compiled';
    const ignored = fs.readFileSync(path.join(folder, 'ignored'), 'utf8').split('\n');
    fs.appendFileSync(path.join(folder, 'ran'), `${(Date.now() - started) * 1000}\t${stylesheet ?? ''}\n`);
    if (!hasFailed && ignored.includes(key)) return;
    const offer: Offer = {
      ...{ processor: 'saxonjs', key, cwd: process.cwd(), clock: started, stylesheet: { uri: stylesheet } },
      ...details(),
      ...(!stylesheet && {
        obstacle: 'the build loads it in compiled form, and no source of the same name stands beside that',
      }),
    };
    const name = `${randomUUID()}.json`;
    const waiting = path.join(folder, 'waiting', name);
    fs.writeFileSync(path.join(folder, name), JSON.stringify(offer));
    fs.renameSync(path.join(folder, name), waiting);
    while (fs.existsSync(waiting)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
  } catch {
    // The launch is over, and the build goes on by itself.
  }
}

/** Notes that this build has compiled a stylesheet to that file. */
export function noteExport(compiled: string, stylesheet: string): void {
  if (isFile(compiled) && fs.existsSync(folder)) fs.writeFileSync(exportNote(fs.readFileSync(compiled)), stylesheet);
}

/** The source of a compiled stylesheet: the one that this build made it from, or else its namesake beside it. */
export function sourceOfCompiled({ file, text }: { file?: string; text?: string }): string | undefined {
  const content = text ?? (file && isFile(file) ? fs.readFileSync(file) : '');
  const namesakes = file ? ['.xsl', '.xslt'].map((ending) => file.replace(/(\.xslt?)?(\.sef)?(\.json)?$/, ending)) : [];
  return [textOf(exportNote(content)), ...namesakes].find(isFile);
}
