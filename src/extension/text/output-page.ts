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
export function outputPage(
  { results, building, values = [], note }: OutputBody,
  before?: OutputBody,
  chosen?: string,
): OutputPage {
  // Of the values that are being built, the longest is the likeliest to become the page.
  const [value] = chosen === undefined ? values.toSorted((a, b) => b.text.length - a.text.length) : [];
  if (value && results.every(({ text }) => text.length < value.text.length)) {
    const earlier = before?.values?.find(({ name, text }) => name === value.name && value.text.startsWith(text));
    const remark = `This is ${value.name}, as far as it is built.`;
    return { text: value.text, newFrom: (earlier ?? value).text.length, remark };
  }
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
