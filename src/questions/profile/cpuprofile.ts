import type { Declaration } from '../../instrument/probe-table';
import { generatedId } from '../../problem';
import { declarationName } from '../../transformation/inspection/frame';
import { fileToUri } from '../../xml';
import type { CallNode, CallProfile } from './call-profile';

/** A profile as the type `Profiler.Profile` of the Chrome DevTools Protocol, whose lines and columns count from 0. */
export function cpuprofileOf({ nodes, samples, programs, time }: CallProfile): string {
  const nodeId = (id: number): number => id + 1;
  // Viewers show no time for the root, so the time before the first instruction goes to V8's "(program)" node.
  const programId = nodeId(nodes.length);
  const sampleIds = samples.nodes.map((id) => (id === 0 ? programId : nodeId(id)));
  const times = samples.times.map(Math.round);
  const endTime = Math.round(time);
  // A sample lasts until the next, so the last needs one to end it.
  sampleIds.push(programId);
  times.push(endTime);
  const hits = new Map<number, number>();
  for (const id of sampleIds) hits.set(id, (hits.get(id) ?? 0) + 1);

  const files = [...new Set(programs.all.flatMap(({ table }) => table.declarations.map(({ place }) => place.file)))];
  const callFrameOf = (declaration: Declaration): object => ({
    functionName: declarationName(declaration),
    scriptId: String(files.indexOf(declaration.place.file) + 1),
    url: generatedId(declaration.place.file) ? declaration.place.file : fileToUri(declaration.place.file),
    lineNumber: declaration.place.line - 1,
    columnNumber: declaration.place.column - 1,
  });
  const nowhere = { scriptId: '0', url: '', lineNumber: -1, columnNumber: -1 };
  const describe = ({ id, declaration, children, calls }: CallNode): object => ({
    id: nodeId(id),
    callFrame: declaration ? callFrameOf(declaration) : { functionName: '(root)', ...nowhere },
    hitCount: hits.get(nodeId(id)) ?? 0,
    children: [...(id === 0 ? [programId] : []), ...[...children.values()].map((child) => nodeId(child.id))],
    calls,
  });
  const program = {
    id: programId,
    callFrame: { functionName: '(program)', ...nowhere },
    hitCount: hits.get(programId),
  };
  return JSON.stringify({
    nodes: [...nodes.map(describe), { ...program, children: [] }],
    startTime: 0,
    endTime,
    samples: sampleIds,
    timeDeltas: times.map((each, index) => each - (times[index - 1] ?? 0)),
  });
}
