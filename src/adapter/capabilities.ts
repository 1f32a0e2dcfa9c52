import type { DebugProtocol } from '@vscode/debugprotocol';
import type { ExceptionFilter } from '../launch/config';

export const exceptionFilters: (DebugProtocol.ExceptionBreakpointsFilter & { filter: ExceptionFilter })[] = [
  {
    filter: 'uncaught',
    label: 'Uncaught errors',
    description: 'Dynamic errors that end the run, and xsl:message terminate="yes"',
    default: true,
  },
  { filter: 'caught', label: 'Caught errors', description: 'Errors inside xsl:try', default: false },
  { filter: 'message', label: 'Messages', description: 'Every xsl:message', default: false },
  {
    filter: 'unmatched',
    label: 'Unmatched elements',
    description: 'The first element of each name and mode that only a built-in rule takes',
    default: false,
  },
  {
    filter: 'assertion',
    label: 'Failed assertions',
    description: "Schematron's assert and report, and XSpec's x:expect",
    default: false,
  },
];

export const capabilities: DebugProtocol.Capabilities = {
  completionTriggerCharacters: ['$', ':'],
  exceptionBreakpointFilters: exceptionFilters,
  supportsBreakpointLocationsRequest: true,
  supportsCancelRequest: true,
  supportsClipboardContext: true,
  supportsCompletionsRequest: true,
  supportsConditionalBreakpoints: true,
  supportsConfigurationDoneRequest: true,
  supportsDelayedStackTraceLoading: true,
  supportsEvaluateForHovers: true,
  supportsExceptionInfoRequest: true,
  supportsFunctionBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLoadedSourcesRequest: true,
  supportsLogPoints: true,
  supportsRestartFrame: true,
  supportsRestartRequest: true,
  supportsSetExpression: true,
  supportsSetVariable: true,
  supportsStepBack: true,
  supportsTerminateRequest: true,
};
