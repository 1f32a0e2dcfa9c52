import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { environment, executable, scratch, sideBySide, timed, write } from './measure';
import { limit } from './report';
import { breakpointAt, records, workload } from './workloads';

/** The tool `launch` of a server that has launched the same stylesheet before. */
export async function assistants(): Promise<void> {
  const client = new Client({ name: 'bench', version: '1' });
  const env = environment as Record<string, string>;
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [executable, 'mcp'], cwd: scratch, env }),
  );
  const stylesheet = write('asked.xsl', fs.readFileSync(workload('loop.xsl')));
  const call = {
    config: { stylesheet, xml: records(10) },
    breakpoints: [breakpointAt(stylesheet, '<end/>')],
    evaluate: ['count(r)'],
  };
  const launch = async (): Promise<void> => {
    const answer = await client.callTool({ name: 'launch', arguments: call });
    if ((answer.structuredContent as { state?: string })?.state !== 'stopped') throw new Error(JSON.stringify(answer));
  };
  await launch();
  const [warm] = await sideBySide(5, () => sleep(500).then(() => timed(launch)));
  await client.close();
  limit('MCP: a warm `launch` of a small stylesheet, with one answer', warm.ms, 1000);
}
