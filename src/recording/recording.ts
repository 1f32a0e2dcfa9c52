import type { InputTable } from '../inputs/inputs';
import type { EngineName, LaunchConfig } from '../launch/config';
import { displayUri, placeAfter } from '../xml';

/** One transformation in a recording: how it was started, all that it read, and what came of it. */
export interface RecordedRun {
  /** Such as `main.xsl on in.xml`. */
  name: string;
  engine: { name: EngineName; description: string };
  /** Set if a build started it. Its stylesheet, source and parameters are then among the inputs. */
  isCopy: boolean;
  launch: RecordedLaunch;
  inputs: InputTable;
  outcome: RunOutcome;
}

/** The launch attributes that decide the result. Files are URIs, so that they mean the same on every system. */
export interface RecordedLaunch
  extends Pick<
    LaunchConfig,
    | 'stylesheet'
    | 'xml'
    | 'output'
    | 'cwd'
    | 'catalogs'
    | 'packages'
    | 'saxonConfig'
    | 'initialTemplate'
    | 'initialMode'
    | 'engine'
    | 'dialect'
    | 'xinclude'
  > {
  /** The values as XPath. */
  params: Record<string, string>;
  hasExtensionObjects: boolean;
  isDitaOt: boolean;
}

export interface RunOutcome {
  /** The serialized result, before it is encoded. It is absent after an error. */
  result?: string;
  messages: string[];
  /** The text of each result document, by its URI. */
  documents: Record<string, string>;
  error?: { code?: string; message: string };
}

/** Says in words how two outcomes differ first, if they do. */
export function outcomeDifference(recorded: RunOutcome, own: RunOutcome): string | undefined {
  const [before, now] = [recorded, own].map(({ error }) =>
    error ? `fails with ${error.code ?? 'an error'}` : 'succeeds',
  );
  if (before !== now)
    return `it ${now}, and the recorded run ${before}${recorded.error ? `: ${recorded.error.message}` : ''}`;
  const uris = [...new Set([recorded, own].flatMap(({ documents }) => Object.keys(documents)))];
  return [
    textDifference('the result', recorded.result, own.result),
    textDifference('the messages', recorded.messages.join('\n'), own.messages.join('\n')),
    ...uris.map((uri) => textDifference(displayUri(uri), recorded.documents[uri], own.documents[uri])),
  ].find(Boolean);
}

function textDifference(name: string, recorded = '', own = ''): string | undefined {
  if (recorded === own) return undefined;
  let at = 0;
  while (recorded[at] === own[at]) at++;
  // The excerpts start with a whole word.
  at -= /\w{0,20}$/.exec(own.slice(Math.max(at - 20, 0), at))?.[0].length ?? 0;
  const { line, column } = placeAfter(name, own.slice(0, at));
  const [was, is] = [recorded, own].map((text) => JSON.stringify(text.slice(at, at + 40)));
  return `at line ${line}, column ${column} of ${name} it has ${is}, and the recording has ${was}`;
}
