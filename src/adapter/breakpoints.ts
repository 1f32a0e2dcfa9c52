import type { DebugProtocol } from '@vscode/debugprotocol';
import type { ExceptionFilter } from '../launch/config';
import { Problem } from '../problem';
import type { BreakpointStatus } from '../session/api';
import type { BreakpointOptions, LineBreakpointRequest } from '../transformation/breakpoints/breakpoint';
import { Arguments } from './arguments';
import { exceptionFilters } from './capabilities';
import type { Client } from './client';
import type { Handlers } from './connection';
import type { AdapterContext } from './context';

export function breakpointRequests({ debug, client, connection }: AdapterContext): Handlers {
  const describe = (status: BreakpointStatus): DebugProtocol.Breakpoint => toBreakpoint(status, client);
  debug.on('breakpoint', (status) => {
    connection.notify<DebugProtocol.BreakpointEvent>('breakpoint', { reason: 'changed', breakpoint: describe(status) });
  });

  return {
    setBreakpoints(args): DebugProtocol.SetBreakpointsResponse['body'] {
      const file = client.readSource(args.object('source'));
      // `lines` is the protocol's older form.
      const entries =
        args.optionalObjects('breakpoints') ?? args.optionalList('lines')?.map((line) => new Arguments({ line })) ?? [];
      const requests = entries.map((entry) => readLineBreakpoint(entry, client));
      return { breakpoints: debug.setBreakpoints(file, requests).map(describe) };
    },

    setFunctionBreakpoints(args): DebugProtocol.SetFunctionBreakpointsResponse['body'] {
      const requests = args.objects('breakpoints').map((each) => ({ name: each.string('name'), ...readOptions(each) }));
      return { breakpoints: debug.setFunctionBreakpoints(requests).map(describe) };
    },

    setExceptionBreakpoints(args): DebugProtocol.SetExceptionBreakpointsResponse['body'] {
      const filters = args.list('filters').map(readFilter);
      debug.setExceptionFilters(filters);
      return { breakpoints: filters.map(() => ({ verified: true })) };
    },

    breakpointLocations(args): DebugProtocol.BreakpointLocationsResponse['body'] {
      const line = args.number('line');
      const endLine = args.optionalNumber('endLine') ?? line;
      const column = args.optionalNumber('column') ?? 0;
      const endColumn = args.optionalNumber('endColumn') ?? Number.POSITIVE_INFINITY;
      const breakpoints = debug
        .breakpointLocations(client.readSource(args.object('source')), client.readLine(line), client.readLine(endLine))
        .map((place) => ({ line: client.line(place.line), column: client.column(place.column) }))
        .filter((at) => (at.line !== line || at.column >= column) && (at.line !== endLine || at.column <= endColumn));
      return { breakpoints };
    },
  };
}

/** Editors send an empty string for a condition that the user has cleared. */
function readOptions(entry: Arguments): BreakpointOptions {
  return {
    condition: entry.optionalString('condition')?.trim() || undefined,
    hitCondition: entry.optionalString('hitCondition')?.trim() || undefined,
  };
}

function readLineBreakpoint(entry: Arguments, client: Client): LineBreakpointRequest {
  const column = entry.optionalNumber('column');
  return {
    line: client.readLine(entry.number('line')),
    // Some clients that count from 1 send column 0 to mean the whole line.
    column: column === undefined ? undefined : client.readColumn(column) || undefined,
    logMessage: entry.optionalString('logMessage') || undefined,
    ...readOptions(entry),
  };
}

function readFilter(name: unknown): ExceptionFilter {
  const names = exceptionFilters.map(({ filter }) => filter);
  const known = names.find((each) => each === name);
  if (!known) throw new Problem(`There is no exception filter ${JSON.stringify(name)}. Use ${names.join(', ')}.`);
  return known;
}

function toBreakpoint(status: BreakpointStatus, client: Client): DebugProtocol.Breakpoint {
  return {
    id: status.id,
    verified: status.verified,
    message: status.message,
    source: status.file === undefined ? undefined : client.source(status.file),
    line: status.line === undefined ? undefined : client.line(status.line),
    column: status.column === undefined ? undefined : client.column(status.column),
  };
}
