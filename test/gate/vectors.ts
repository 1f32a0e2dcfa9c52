import fs from 'node:fs';
import path from 'node:path';
import { STRAND_SPAN } from '../../src/engine/runtime/depth';

export interface GateCase {
  name: string;
  commands: string[];
  /** The commands with their answers, as `transcriptOf` gives them. */
  transcript: string[];
}

/** The cases of vectors.txt, with each depth as the one number that a gate takes. */
export const GATE_CASES: GateCase[] = fs
  .readFileSync(path.join(__dirname, 'vectors.txt'), 'utf8')
  .replace(/(\d+):(\d+)/g, (_, strand, frames) => String(strand * STRAND_SPAN + Number(frames)))
  .split(/^case /m)
  .slice(1)
  .map((text) => {
    const [name, ...transcript] = text.trim().split(/\r?\n/);
    return { name, commands: transcript.map((line) => line.split(' -> ')[0]), transcript };
  });

export function transcriptOf(commands: string[], answers: string[]): string[] {
  return commands.map((command, index) => (answers[index] ? `${command} -> ${answers[index]}` : command));
}
