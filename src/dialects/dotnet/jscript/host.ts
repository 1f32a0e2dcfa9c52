import readline from 'node:readline';
import { decodeLine, encodeLine } from '../process/wire';
import { JScriptCaller } from './caller';

// The process that serves JScript calls. Like csharp/host/Inspector.cs, it undoes what an inspection changes.

const send = (...fields: string[]): void => void process.stdout.write(encodeLine(fields));

let caller: JScriptCaller | undefined;
let currentInspection = '';

function answer(scripts: JScriptCaller, [inspection = '', isAhead, ...call]: string[]): string[] {
  if (inspection !== currentInspection) scripts.changeInspection(inspection !== '');
  currentInspection = inspection;
  return isAhead && scripts.usesFields(call) ? ['ahead'] : scripts.call(call);
}

readline.createInterface({ input: process.stdin }).on('line', (line) => {
  const fields = decodeLine(line);
  // The first line has the source of each class.
  if (caller) send(...answer(caller, fields));
  else caller = new JScriptCaller(new Map(JSON.parse(fields[0] as string)), (text) => send('print', text));
});
