import type { OutputBody } from '../../adapter/custom-messages';

/** What the output view shows at one stop. */
export interface OutputPage {
  text: string;
  /** The offset from which the text was written since the stop before. */
  newFrom: number;
  /** What stands after the text. */
  remark: string;
}

export const remarkPage = (remark: string): OutputPage => ({ text: '', newFrom: 0, remark });

/** Shows the `chosen` result, or else the one that has just grown, or else the one that is being written. */
export function outputPage({ results, building, note }: OutputBody, before?: OutputBody, chosen?: string): OutputPage {
  const newFrom = ({ name, text }: OutputBody['results'][number]): number => {
    const earlier = before && (before.results.find((each) => each.name === name)?.text ?? '');
    return earlier !== undefined && text.startsWith(earlier) ? earlier.length : text.length;
  };
  const grown = results.filter((each) => newFrom(each) < each.text.length);
  const result =
    chosen === undefined
      ? ((grown.length === 1 ? grown[0] : undefined) ?? results.find(({ isCurrent }) => isCurrent) ?? results[0])
      : results.find(({ name }) => name === chosen);
  if (!result) return remarkPage(`The run has not begun ${chosen}.`);
  const remarks = [
    results.length > 1 && `This is ${result === results[0] ? 'the principal result' : result.name}.`,
    building && `The run is building ${building}.`,
    note,
  ];
  return { text: result.text, newFrom: newFrom(result), remark: remarks.filter(Boolean).join(' ') };
}
