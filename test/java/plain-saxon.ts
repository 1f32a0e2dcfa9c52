import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import { saxonClasspath } from './saxon';

/** What Saxon's own command line prints. */
export async function plainSaxon(args: string[], cwd: string, version?: string): Promise<string> {
  const java = [
    '-XX:TieredStopAtLevel=1',
    '-cp',
    saxonClasspath(version).join(path.delimiter),
    'net.sf.saxon.Transform',
  ];
  return (await promisify(execFile)('java', [...java, ...args], { cwd })).stdout;
}
