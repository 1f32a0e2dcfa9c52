import type { Input } from '../inputs/inputs';
import { Tokens } from '../inputs/tokens';
import { displayPath } from '../problem';
import { displayUri } from '../xml';
import type { RecordedRun } from './recording';

/** What a recording holds, in lines for somebody who is about to send it. */
export function contentsOf(runs: RecordedRun[], cwd: string): string[] {
  const inputs = runs
    .flatMap((run) => [...run.inputs])
    .map(([question, input]) => ({ words: new Tokens(question).rest(), input }));
  const subjects = (kind: string): string[] =>
    inputs.flatMap(({ words: [own, subject = ''] }) => (own === kind ? subject : []));
  const files = inputs.flatMap(({ words: [kind, uri = ''], input }) =>
    kind === 'file' && typeof input !== 'string' ? uri : [],
  );
  const ofBuild = runs.flatMap((run) => (run.isCopy ? [...run.inputs] : [])).flatMap(urisFromBuild);
  const kinds = new Set(inputs.flatMap(({ words: [kind], input }) => (input === '' ? [] : kind)));
  const lines: [title: string, names: string[]][] = [
    ['Transformations, with their results and messages', runs.map(({ name }) => name)],
    ['Files', [...files, ...subjects('given'), ...ofBuild].map((uri) => displayPath(displayUri(uri), cwd))],
    [
      'Collections, with the names of their files',
      inputs.flatMap(collectionAsked).map((uri) => displayPath(displayUri(uri), cwd)),
    ],
    [
      'Parameters',
      runs.flatMap(({ launch, isCopy }) => (isCopy ? 'all that the build has set' : Object.keys(launch.params))),
    ],
    [
      'Environment variables',
      [...subjects('variable'), ...(kinds.has('variables') ? ['the names of all others'] : [])],
    ],
    ['System properties', [...subjects('property'), ...(kinds.has('properties') ? ['the names of all others'] : [])]],
    [
      'Answers',
      [
        kinds.has('answers') ||
        inputs.some(({ words, input }) => words[0] === 'functions' && input.includes('"answer"'))
          ? 'those of extension functions'
          : [],
        inputs.some(({ words }) => words[0] === 'saxon' && words[1] === 'metadata')
          ? 'the sizes and dates of files'
          : [],
        kinds.has('script') ? 'those of scripts' : [],
      ].flat(),
    ],
  ];
  return lines.flatMap(([title, names]) => (names.length > 0 ? `  ${title}: ${[...new Set(names)].join(', ')}` : []));
}

function collectionAsked({ words: [kind, first = '', second = ''] }: { words: (string | undefined)[] }): string[] {
  if (kind === 'members') return [first];
  return kind === 'saxon' && ['collection', 'zipEntries'].includes(first) ? [second] : [];
}

/** The URIs of the modules, documents and texts that come from a build's memory, and not from a file. */
function urisFromBuild([question, input]: [string, Input]): string[] {
  const [kind, subject = ''] = new Tokens(question).rest();
  if (kind === 'text') return [subject.replace(/^\S* /, '')];
  if (kind !== 'tree' && kind !== 'package') return [];
  const answer = new Tokens(String(input));
  if (kind === 'tree') {
    const [loadedBy, , , , , systemId] = Array.from({ length: 6 }, () => answer.optional());
    return [loadedBy ?? (systemId || 'a document in memory')];
  }
  const modules: { systemId?: string }[] = JSON.parse(answer.rest()[1] as string);
  return modules.map(({ systemId }) => systemId ?? 'a stylesheet in memory');
}
