import type { DebugProtocol } from '@vscode/debugprotocol';
import { Problem } from '../problem';
import type { ChangeReport } from '../questions/set/set';
import type { Evaluated, EvaluateOptions } from '../session/api';
import { isCommand } from '../session/commands';
import type { Value } from '../transformation/inspection/views';
import { parseXPath } from '../xpath/parser';
import type { Arguments } from './arguments';
import type { Client } from './client';
import type { Handlers } from './connection';
import { type AdapterContext, checkThread, threadId } from './context';
import type { AskBody, FinalResultBody } from './custom-messages';
import {
  askRequest,
  type EmptyStepBody,
  editedRequest,
  emptyStepRequest,
  finalResultRequest,
  type OriginBody,
  type OutputBody,
  originRequest,
  outputRequest,
} from './custom-messages';

const PURPOSES: Record<string, EvaluateOptions['purpose']> = { repl: 'console', clipboard: 'clipboard' };

export function inspectionRequests(context: AdapterContext): Handlers {
  const { debug, client } = context;
  /** The answer is the new value. Where the changed run has gone goes to the console. */
  const changed = ({ text, data }: Evaluated): DebugProtocol.SetVariableResponse['body'] => {
    context.debugConsole.print({ category: 'console', text });
    return { value: (data as ChangeReport).changes.at(-1)?.value ?? '' };
  };

  return {
    threads: (): DebugProtocol.ThreadsResponse['body'] => ({ threads: [{ id: threadId, name: 'Transformation' }] }),

    async stackTrace(args): Promise<DebugProtocol.StackTraceResponse['body']> {
      checkThread(args);
      const page = { start: args.optionalNumber('startFrame'), count: args.optionalNumber('levels') };
      const { frames, total } = await debug.stack(page);
      const stackFrames = frames.map(({ id, name, briefName = name, place, end }) => ({
        id,
        // VS Code gives the name all the room that it wants, and drops the file and the line for it.
        name: client.vscode?.hasShortFrameNames ? briefName : name,
        ...client.place(place),
        ...(end && client.end(end)),
      }));
      return { stackFrames, totalFrames: total };
    },

    async scopes(args): Promise<DebugProtocol.ScopesResponse['body']> {
      const scopes = await debug.scopes(args.number('frameId'));
      // An editor opens the first scope.
      scopes.sort((a, b) => Number(b.name === 'Locals') - Number(a.name === 'Locals'));
      return {
        scopes: scopes.map(({ name, reference, expensive }) => ({
          name,
          variablesReference: reference,
          expensive,
          presentationHint: name === 'Locals' ? 'locals' : undefined,
        })),
      };
    },

    async variables(args): Promise<DebugProtocol.VariablesResponse['body']> {
      const variables = await debug.variables(args.number('variablesReference'), {
        start: args.optionalNumber('start'),
        count: args.optionalNumber('count'),
        filter: args.optionalChoice('filter', ['indexed', 'named']),
      });
      return {
        variables: variables.map((variable) => ({
          name: variable.name,
          value: variable.text,
          evaluateName: variable.evaluateName,
          ...fieldsOf(variable),
        })),
      };
    },

    async evaluate(args, signal): Promise<DebugProtocol.EvaluateResponse['body']> {
      const frameId = args.optionalNumber('frameId');
      const purpose = PURPOSES[args.optionalString('context') ?? ''];
      const { hint, ...value } = await debug.evaluate(args.string('expression'), { frameId, signal, purpose });
      // The hint is to stand below the answer.
      if (hint) setImmediate(() => context.debugConsole.print({ category: 'console', text: hint }));
      // VS Code takes a path of nodes for that of a file. With spaces it is still XPath, and no link.
      const hasPath = client.vscode && isCommand(args.string('expression'));
      const result = hasPath
        ? value.text.replace(/^\/[^\s/]\S*/, (nodes) => nodes.replace(/\/(?![^{]*\})/g, ' / ').trim())
        : value.text;
      return { result, ...fieldsOf(value) };
    },

    async setVariable(args, signal): Promise<DebugProtocol.SetVariableResponse['body']> {
      return changed(
        await debug.setVariable(args.number('variablesReference'), args.string('name'), args.string('value'), signal),
      );
    },

    async setExpression(args, signal): Promise<DebugProtocol.SetExpressionResponse['body']> {
      const name = args.string('expression').trim();
      if (parseXPath(name)?.kind !== 'variable')
        throw new Problem('Only a variable or a parameter can be given another value, as $NAME');
      return changed(
        await debug.evaluate(`:set ${name} := ${args.string('value')}`, {
          frameId: args.optionalNumber('frameId'),
          signal,
        }),
      );
    },

    async [askRequest](args, signal): Promise<AskBody> {
      const command = args.string('command');
      if (!isCommand(command)) throw new Problem('"command" must be a console command, such as :hits');
      const { text, data } = await debug.evaluate(command, { frameId: args.optionalNumber('frameId'), signal });
      return { text, data };
    },

    completions(args): DebugProtocol.CompletionsResponse['body'] {
      const before = textBeforeCursor(args, client);
      const targets = debug.completions(before, args.optionalNumber('frameId')).map((completion) => ({
        label: completion.label,
        type: completion.kind,
        // The protocol counts this in the whole text, and not in the cursor's line.
        start: client.column(before.length + 1 - completion.replaces),
        length: completion.replaces,
      }));
      return { targets };
    },

    async exceptionInfo(args, signal): Promise<DebugProtocol.ExceptionInfoResponse['body']> {
      checkThread(args);
      const { code, message, filter, failing } = await debug.exceptionInfo(signal);
      // VS Code shows only the stack trace of the details, and other editors only their message.
      const details = failing.length > 0 ? { message: failing.join('\n'), stackTrace: failing.join('\n') } : undefined;
      return {
        exceptionId: code,
        description: message,
        breakMode: filter === 'uncaught' ? 'unhandled' : 'always',
        details,
      };
    },

    async locations(args): Promise<DebugProtocol.LocationsResponse['body']> {
      return client.place(await debug.locate(args.number('locationReference')));
    },

    loadedSources: (): DebugProtocol.LoadedSourcesResponse['body'] => ({
      sources: debug.loadedSources().map((file) => client.source(file)),
    }),

    source(args): DebugProtocol.SourceResponse['body'] {
      const reference =
        args.optionalObject('source')?.optionalNumber('sourceReference') || args.number('sourceReference');
      return { content: debug.generatedSource(client.generatedFile(reference)), mimeType: 'application/xslt+xml' };
    },

    [editedRequest](args): void {
      debug.edited(client.readSource(args.object('source')), args.optionalString('text'));
    },

    [outputRequest]: (): Promise<OutputBody> => debug.outputSoFar(),

    [finalResultRequest]: async (): Promise<FinalResultBody> => ({ text: await debug.finalResult() }),
    async [emptyStepRequest](args, signal): Promise<EmptyStepBody> {
      const { start, end, reason } = (await debug.emptyStep(args.optionalNumber('frameId'), signal)) ?? {};
      return start && end && reason ? { step: { ...client.place(start), ...client.end(end), reason } } : {};
    },

    async [originRequest](args): Promise<OriginBody> {
      const origin = await debug.originAt(args.number('offset'));
      if (!origin) return {};
      const stack = origin.stack.map(({ name, place }) => ({ name, ...client.place(place) }));
      const { source } = origin;
      return {
        origin: { stack, node: source && { path: source.path, ...(source.place && client.place(source.place)) } },
      };
    },
  };
}

function fieldsOf(value: Value): Omit<DebugProtocol.Variable, 'name' | 'value'> {
  return {
    type: value.type,
    variablesReference: value.reference,
    indexedVariables: value.indexedCount,
    namedVariables: value.namedCount,
    valueLocationReference: value.locationReference,
  };
}

/** The console's text up to the cursor, which may stand on any of several lines. */
function textBeforeCursor(args: Arguments, client: Client): string {
  const lines = args.string('text').split('\n');
  const row = Math.max(client.readLine(args.optionalNumber('line') ?? client.line(1)) - 1, 0);
  const start = (lines[row] ?? '').slice(0, Math.max(client.readColumn(args.number('column')) - 1, 0));
  return [...lines.slice(0, row), start].join('\n');
}
