import path from 'node:path';
import { parseArgs } from 'node:util';
import {
  CLIENT_CAPABILITIES_META_KEY,
  type ClientCapabilities,
  fromJsonSchema,
  inputRequired,
  inputResponse,
  McpServer,
  type Root,
  type ServerContext,
} from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { folder } from '../launch/path-types';
import { packagePath } from '../package-path';
import { messageOf } from '../problem';
import { isFileUri, uriToFile } from '../xml/paths';
import type { ServerRights } from './safety';
import { Safety } from './safety';
import { ToolCalls } from './tool-calls';
import type { ToolArguments, ToolName } from './tools';
import { SERVER_INSTRUCTIONS, TOOLS } from './tools';

const PROGRESS_EVERY_MS = 1000;

/** The command `mcp`: serves one client on standard input and output, until that input closes. */
export function serveMcp(args: string[]): void {
  const calls = new ToolCalls(new Safety(rightsIn(args)));
  serveStdio(({ era }) => serverFor(calls, era === 'legacy'), { onerror: (error) => console.error(error.message) });
  const end = (): void => void calls.dispose().finally(() => process.exit(0));
  process.stdin.once('close', end).once('end', end);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.once(signal, end);
}

function rightsIn(args: string[]): ServerRights {
  const options = {
    'allow-commands': { type: 'boolean', default: false },
    'allow-writes': { type: 'boolean', default: false },
    root: { type: 'string', multiple: true },
  } as const;
  try {
    const { values } = parseArgs({ args, options });
    const cwd = process.cwd();
    const roots = (values.root ?? []).map((root) => folder.read(root, { name: '--root', cwd, warn: console.error }));
    return { allowsCommands: values['allow-commands'], allowsWrites: values['allow-writes'], roots: [cwd, ...roots] };
  } catch (error) {
    console.error(`${messageOf(error)}\nUsage: xslt-dap mcp [--allow-commands] [--allow-writes] [--root FOLDER]`);
    process.exit(2);
  }
}

/** Before the protocol of 2026, a server asks for the roots. Since then, it has the client repeat the call with them. */
function serverFor(calls: ToolCalls, asksForRoots: boolean): McpServer {
  const { name: product, version } = require(packagePath('package.json'));
  const server = new McpServer({ name: product, version }, { instructions: SERVER_INSTRUCTIONS });
  const rootsOf = async ({ mcpReq }: ServerContext): Promise<Root[] | undefined> => {
    const envelope = mcpReq.envelope as Record<string, ClientCapabilities | undefined> | undefined;
    if (!(envelope?.[CLIENT_CAPABILITIES_META_KEY] ?? server.server.getClientCapabilities())?.roots) return [];
    if (asksForRoots) return (await server.server.listRoots()).roots;
    const response = inputResponse(mcpReq.inputResponses, 'roots');
    return response.kind === 'roots' ? response.roots : undefined;
  };
  for (const name of Object.keys(TOOLS) as ToolName[]) {
    const { description, schema } = TOOLS[name];
    server.registerTool(name, { description, inputSchema: argumentsBy(schema) }, async (args, context) => {
      const roots = name === 'launch' ? await rootsOf(context) : [];
      if (!roots) return inputRequired({ inputRequests: { roots: inputRequired.listRoots() } });
      const folders = roots.flatMap(({ uri }) => (isFileUri(uri) ? path.resolve(uriToFile(uri)) : []));
      const reporting = reportProgress(context, calls);
      return calls.call(name, args, folders, context.mcpReq.signal).finally(() => clearInterval(reporting));
    });
  }
  return server;
}

/** The library checks all but `config`, for which `readLaunch` has better words, and takes more than the schema says. */
function argumentsBy(schema: (typeof TOOLS)[ToolName]['schema']): ReturnType<typeof fromJsonSchema<ToolArguments>> {
  const { properties = {} } = schema;
  const loose = {
    ...schema,
    properties: { ...properties, ...('config' in properties && { config: { type: 'object' } }) },
  };
  const { validate } = fromJsonSchema<ToolArguments>(loose as typeof schema)['~standard'];
  return { '~standard': { ...fromJsonSchema<ToolArguments>(schema)['~standard'], validate } };
}

function reportProgress({ mcpReq }: ServerContext, calls: ToolCalls): NodeJS.Timeout | undefined {
  const progressToken = mcpReq._meta?.progressToken;
  if (progressToken === undefined) return undefined;
  let progress = 0;
  return setInterval(() => {
    const params = { progressToken, progress: ++progress, message: calls.activity ?? 'Running' };
    mcpReq.notify({ method: 'notifications/progress', params }).catch((error) => console.error(messageOf(error)));
  }, PROGRESS_EVERY_MS);
}
