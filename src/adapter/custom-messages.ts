// The requests and events that we add to the protocol. Places follow the client's conventions, as everywhere else.
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { OutputSoFar } from '../questions/output/output';
import type { Check } from '../transformation/check';
import type { ClientPlace } from './client';

/** Asks, at a stop, who wrote the character at a UTF-16 offset of the principal result. */
export const originRequest = 'xslt/originAt';

export interface OriginArguments {
  offset: number;
}

export interface OriginBody {
  /** The character's origin. It is absent where no instruction wrote it, as for an XML declaration or indentation. */
  origin?: {
    /** The stack of the writing instruction, innermost frame first. */
    stack: (ClientPlace & { name: string })[];
    /** The source node that was the context. */
    node?: Partial<ClientPlace> & { path: string };
  };
}

/** Asks, at a stop, what the run has written so far. It takes no arguments. */
export const outputRequest = 'xslt/output';

export type OutputBody = OutputSoFar;

/** Asks, at a stop, for the first step of a frame's instruction that selects nothing. `frameId` defaults to the top. */
export const emptyStepRequest = 'xslt/emptyStep';

export interface EmptyStepBody {
  step?: ClientPlace & { endLine: number; endColumn: number; reason: string };
}

/** Runs a console command at a stop, as `evaluate` does, and also gives its data. `frameId` defaults to the top. */
export const askRequest = 'xslt/ask';

export interface AskBody<Data = unknown> {
  text: string;
  /** Each place in it has `file`, a path, and `line` and `column`, which count from 1. */
  data: Data;
}

/** Tells that SaxonJS has begun a long compile, and that `"engine": "fastest"` would run the launch on Java. */
export const longCompileEvent = 'xslt/longCompile';

/** Tells that the `output` file (principal) or a result document has been written. */
export const wroteEvent = 'xslt/wrote';

export interface WroteEvent extends DebugProtocol.Event {
  body: { source: DebugProtocol.Source; principal: boolean };
}

/** What our extension for VS Code adds to a launch, as the attribute `__vscode`. It never changes the result. */
export interface VsCodeHints {
  workspaceFolder?: string;
  isRemote?: boolean;
  hasShortFrameNames?: boolean;
  /** Whether the extension opens the result, which then comes as `resultEvent` and not as output. */
  opensResult?: boolean;
  /** A file in which to keep the run, so that its result can be traced afterwards; or with `replay`, that file. */
  ownRecording?: string;
  /** What could not be carried over from another tool's set-up. */
  warnings?: string[];
}

export const resultEvent = 'xslt/result';

export interface ResultEvent extends DebugProtocol.Event {
  body: { text: string; isAltered?: boolean };
}

/** Gives the text of a module that has unsaved edits. Without `text`, the file on disk counts again. */
export const editedRequest = 'xslt/edited';

export interface EditedArguments {
  source: DebugProtocol.Source;
  text?: string;
}

/** Tells that a file differs from what the run has read. It comes once for each file and launch. */
export const changedEvent = 'xslt/changed';

export interface ChangedEvent extends DebugProtocol.Event {
  body: { source: DebugProtocol.Source };
}

/** With `reload`: a file has been saved and is being compiled; and then, if that succeeds, the new run has taken over. */
export const reloadingEvent = 'xslt/reloading';
export const reloadedEvent = 'xslt/reloaded';

/** Asks, at a stop, for the principal result that the run will give. `text` is absent if it will fail. */
export const finalResultRequest = 'xslt/finalResult';
export interface FinalResultBody {
  text?: string;
}

/** Tells what a schema has found, or how each test has come out. Its places are as in `AskBody`. */
export const checkedEvent = 'xslt/checked';

export interface CheckedEvent extends DebugProtocol.Event {
  body: { checks: Check[] };
}
