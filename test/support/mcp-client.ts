import { pathToFileURL } from 'node:url';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { executable, testEnvironment } from './executable';
import { afterThisTest } from './project';

interface McpOptions {
  flags?: string[];
  env?: Record<string, string>;
  roots?: string[];
  /** Speak the protocol of 2026, in which the server has a call repeated to learn the roots. */
  isModern?: boolean;
  /** The program and its first arguments. */
  command?: string[];
}

/** The official client, with a server that is started in `cwd` and ends with the test. */
export async function startMcp(cwd: string, options: McpOptions = {}) {
  const { flags = [], env, roots, isModern, command: [command, ...args] = [process.execPath, executable] } = options;
  const client = new Client(
    { name: 'test', version: '1' },
    {
      capabilities: roots ? { roots: {} } : {},
      ...(isModern && { versionNegotiation: { mode: { pin: '2026-07-28' } } }),
    },
  );
  if (roots)
    client.setRequestHandler('roots/list', () => ({ roots: roots.map((root) => ({ uri: pathToFileURL(root).href })) }));
  const transport = new StdioClientTransport({
    command,
    args: [...args, 'mcp', ...flags],
    cwd,
    env: testEnvironment(env),
  });
  await client.connect(transport);
  afterThisTest(() => client.close());
  /** Gives the data, with `words` for the text beside it. A run gets as long as the test does. */
  const call = async (name: string, args: object = {}, requestOptions: object = {}) => {
    const timeout = name === 'terminate' ? {} : { timeout: 200 };
    const result = await client.callTool(
      { name, arguments: { ...timeout, ...args } },
      { timeout: 240_000, ...requestOptions },
    );
    return {
      ...result.structuredContent,
      words: result.content[0].text,
      isError: result.isError === true,
      size: JSON.stringify(result).length,
    };
  };
  return { client, call };
}
