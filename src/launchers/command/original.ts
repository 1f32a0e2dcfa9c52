import path from 'node:path';
import { DIVERGED, type Failure, STACK_OVERFLOW } from '../../engine/engine';
import { type Place, Problem } from '../../problem';
import type { Programs } from '../../program/programs';
import type { SourceMap } from '../../transformation/source-map';
import { displayUri } from '../../xml';
import { fileOf } from './module-files';
import type { Offered } from './offered';

/** `main.xsl on in.xml`. A preprocessed source goes by its author's file. */
export function nameOf(
  { stylesheet: main, source, sourceStamp }: Pick<Offered, 'stylesheet' | 'source' | 'sourceStamp'>,
  sourceMap: SourceMap,
): string {
  const short = (uri: string): string => path.basename(displayUri(uri));

  const stylesheet = main ? short(main) : 'a stylesheet in memory';
  if (source === undefined) return stylesheet;
  const authored = sourceStamp && sourceMap.fileOf([sourceStamp]);
  return `${stylesheet} on ${authored ? path.basename(authored) : source ? short(source) : 'a document in memory'}`;
}

/** The source's file, if it has one. A preprocessed source goes by its author's. */
export function sourceFileOf({ source, sourceStamp }: Offered, sourceMap: SourceMap): string | undefined {
  return (sourceStamp && sourceMap.fileOf([sourceStamp])) || fileOf(source);
}

/** An error of the copy, in the words that the build had it. It is undefined if the build had no such error. */
export function confirmed(problem: Problem, { outcome, failure }: Offered): Problem | undefined {
  if (problem.code === DIVERGED || outcome === 'done' || outcome === 'running') return undefined;
  if (outcome !== 'failed' || !failure) return problem;
  // A call that the copy cannot make is not what another processor has failed at, unless that speaks of a function too.
  if (!failure.code && problem.code === 'XTDE1425' && !/function|method/i.test(failure.message)) return undefined;
  if (failure.message === STACK_OVERFLOW) return problem.code === undefined ? problem : undefined;
  // A resolver of the build's own gives its own code for a document that it cannot find.
  const family = (code: string | undefined): string | undefined => code?.replace(/^(FODC|FOUT)\d+$/, '$1');
  if (failure.code && family(failure.code) !== family(problem.code)) return undefined;
  return new Problem(failure.message, {
    code: failure.code ?? (failure.module ? undefined : problem.code),
    place: problem.place,
  });
}

/** The build's own error, at the place that Saxon gave for it. */
export function problemInBuild(failure: Failure, programs?: Programs): Problem {
  const file = fileOf(failure.module);
  const reported: Place | undefined = file && failure.line ? { file, line: failure.line, column: 1 } : undefined;
  return new Problem(failure.message, { code: failure.code, place: programs?.placesOf(failure)[0] ?? reported });
}

/** Says how a copy has ended otherwise than its original, if it has. */
export function differenceOf(problem: Problem | undefined, held: Offered, name: string): string | undefined {
  if (problem && confirmed(problem, held)) return undefined;
  if (problem) {
    const cause =
      problem.code === DIVERGED
        ? problem.message
        : `it fails with ${problem.code ?? 'the error'} ${problem.message}, unlike the build's own run`;
    const sequel = held.isEarly
      ? "It was made while the build's own run went on, and another is made when that has ended"
      : 'Nothing later in it can stop';
    return `The copy of ${name} ends here, because ${cause}. ${sequel}. The build is not affected.`;
  }
  if (held.outcome !== 'failed') return undefined;
  const cause =
    held.failure?.message === STACK_OVERFLOW
      ? 'The copy has a larger stack; give the build one with -Xss'
      : 'The error may come from where the build writes the result';
  return `${name} failed in the build but not in its copy, so there is no stop at the error. ${cause}.`;
}
