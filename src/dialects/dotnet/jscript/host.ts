import fs from 'node:fs';
import readline from 'node:readline';
import { decodeLine, encodeLine } from '../process/wire';
import { JScriptCaller } from './caller';

// The process that serves JScript calls. Like csharp/host/Journal.cs, it gives a replayed call its recorded answer, and
// undoes what an inspection changes.

let ticket = '';
let printed: string[] = [];
const send = (...fields: string[]): void => void process.stdout.write(encodeLine([ticket, ...fields]));

function print(line: string): void {
  printed.push(line);
  send('print', line);
}

const caller = new JScriptCaller(new Map(JSON.parse(fs.readFileSync(process.argv[2] as string, 'utf8'))), print);
const records: { call: string; printed: string[]; reply: string[] }[] = [];
let currentInspection = '';

function answer([count, inspection = '', ...call]: string[]): string[] {
  if (inspection !== currentInspection) caller.changeInspection(inspection !== '');
  currentInspection = inspection;
  const record = records[Number(count)];
  if (inspection !== '') return record && caller.usesFields(call) ? ['ahead'] : caller.call(call);
  if (!record) {
    const reply = caller.call(call);
    records.push({ call: call.join('\t'), printed, reply });
    return reply;
  }
  if (record.call !== call.join('\t')) return ['diverged'];
  for (const line of record.printed) send('print', line);
  return record.reply;
}

readline.createInterface({ input: process.stdin }).on('line', (line) => {
  const [first = '', ...request] = decodeLine(line);
  ticket = first;
  printed = [];
  send(...answer(request));
});
