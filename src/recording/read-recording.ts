import type { Input } from '../inputs/inputs';
import { Tokens } from '../inputs/tokens';
import type { Reading } from '../launch/value-types';
import { isRecord } from '../launch/value-types';
import { configurationProblem, messageOf, Problem } from '../problem';
import type { ArchiveFiles } from './archive';
import { checkSums, unpack } from './archive';
import type { StoredInput, StoredRun } from './manifest';
import { FORMAT, MANIFEST, storedAnswer, storedRuns, VERSION } from './manifest';
import type { RecordedRun } from './recording';

/** Reads and checks a recording. Rejects with a `Problem` that says why it cannot be opened. */
export async function readRecording(file: string): Promise<RecordedRun[]> {
  try {
    const files = await unpack(file);
    const manifest = jsonIn(files, MANIFEST);
    if (!isRecord(manifest) || manifest.format !== FORMAT)
      throw new Problem(`its ${MANIFEST} is not that of a recording`);
    if (manifest.version !== VERSION) {
      throw new Problem(
        `it has version ${manifest.version} of the format, and this xslt-dap reads version ${VERSION}. Get a newer xslt-dap`,
      );
    }
    checkSums(files);
    const runs = storedRuns.read(manifest.transformations, readingOf('transformations'));
    if (runs.length === 0) throw new Problem('it holds no transformation');
    return runs.map((run) => runOf(run, files));
  } catch (error) {
    throw configurationProblem(`Cannot replay ${file}, because ${messageOf(error).slice(0, 500).replace(/\.$/, '')}.`);
  }
}

const readingOf = (name: string): Reading => ({ name, cwd: '', warn: () => undefined });

function bytesIn(files: ArchiveFiles, name: string): Buffer {
  const bytes = files.get(name);
  if (!bytes) throw new Problem(`the archive has no ${name}`);
  return bytes;
}

function jsonIn(files: ArchiveFiles, name: string): unknown {
  const json = bytesIn(files, name).toString();
  try {
    return JSON.parse(json);
  } catch (error) {
    throw new Problem(`its ${name} is not JSON: ${messageOf(error)}`);
  }
}

function runOf({ inputs, outcome, ...run }: StoredRun, files: ArchiveFiles): RecordedRun {
  if (!run.isCopy && !run.launch.stylesheet) throw new Problem(`it names no stylesheet for ${run.name}`);
  const textAt = (name: string): string => bytesIn(files, name).toString();
  const inputOf = ({ file, answer = [], answerFile }: StoredInput): Input => {
    if (file !== undefined) return bytesIn(files, file);
    const tokens = answerFile ? storedAnswer.read(jsonIn(files, answerFile), readingOf(answerFile)) : answer;
    return Tokens.from(tokens.map((token) => token ?? undefined));
  };
  return {
    ...run,
    inputs: new Map(inputs.map((input) => [Tokens.from(input.question), inputOf(input)])),
    outcome: {
      ...outcome,
      result: outcome.result && textAt(outcome.result),
      documents: Object.fromEntries(Object.entries(outcome.documents).map(([uri, name]) => [uri, textAt(name)])),
    },
  };
}
