import type { InputTable } from '../../inputs/inputs';
import { Tokens } from '../../inputs/tokens';
import { Problem } from '../../problem';
import { absoluteUri } from '../../xml';
import { stringLiteral } from '../../xpath/ast';
import type { CopiedLoader } from '../command/copied-loader';
import { valueAsXPath } from '../command/copied-values';
import type { CopyRequest } from '../prepare/request';

/**
 * Starts a recorded copy as a launch would, since only the Java host can start one as its build did. It reads the answer
 * to "start" that host/CopiedStart.java reads. Throws a `Problem`.
 */
export function copyOnSaxonJs(copy: CopyRequest, recorded: InputTable): CopyRequest {
  const uris = new Map<string, string | undefined>();
  for (const [question, answer] of recorded) {
    const [kind, number = ''] = new Tokens(question).rest();
    if (kind === 'tree') uris.set(number, (copy.loader as CopiedLoader).addTree(number, String(answer)).uris[0]);
  }
  const refusal = (what: string): Problem => new Problem(`This recording needs Saxon on Java, because ${what}`);
  let sourceUri: string | undefined;
  const documentOf = (node: Tokens): string | undefined => {
    const [uri, , steps] = [uris.get(node.text()), node.text(), node.number()];
    sourceUri ??= uri;
    return uri && steps === 0 ? `doc(${stringLiteral(uri)})` : undefined;
  };
  const read = (value: Tokens, name: string): string => {
    const xpath = valueAsXPath(value, documentOf);
    if (!xpath) throw refusal(`${name} holds a Java object, a function or a part of a document`);
    return xpath;
  };

  const start = new Tokens(String(recorded.get(Tokens.of('start')) ?? ''));
  if (!start.hasNext || !copy.start.copy?.startsWithOneTemplate)
    throw refusal('it starts with a function or several items');
  const [, , outputUri, time = ''] = Array.from({ length: 8 }, () => start.optional());
  read(start, 'its global context item');
  start.counted(() => read(start, 'its source'));
  const source = sourceUri;
  const params = start.counted((): [string, string] => {
    const name = start.text();
    return [name, read(new Tokens(start.text()), `the parameter ${name.replace('Q{}', '')}`)];
  });
  const [, sign = '+', hours = 0, minutes = 0] = /([+-])(\d\d):(\d\d)$/.exec(time) ?? [];
  const timezone = Tokens.of(sign + (60 * Number(hours) + Number(minutes)));
  const baseOutputUri = absoluteUri(outputUri ?? '', 'file:///');
  return {
    ...copy,
    start: {
      ...copy.start,
      sourceUri: source,
      params: Object.fromEntries(params),
      clock: Date.parse(time),
      baseOutputUri,
    },
    input: async (question, documents) =>
      question === Tokens.of('timezone') ? timezone : copy.input(question, documents),
  };
}
