import { type Locator, locate } from '../../stylesheet/xpath-places';
import type { StackFrame } from '../../transformation/inspection/frame';

/** The end of the text before an expression: the start of an attribute that holds XPath, or of a value template's part. */
const OPENING = /(^|(?<!\s(name|mode|as)\s*)=\s*["']|\{)\s*$/;
const LOOKED_BACK = 200;

/** Finds one of an instruction's expressions in its file. There is no locator if the file does not have it. */
export function locatorFor({ probe: { place }, pause }: StackFrame, expression: string): Locator | undefined {
  const { program, transformation } = pause.debuggee;
  const generated = program.outline.modules.find(({ file }) => file === place.file)?.generatedText;
  const lines = generated?.split('\n') ?? transformation.documents.loader.linesOf(place.file);
  const fits = (before: string, after: string): boolean =>
    OPENING.test(before.slice(-LOOKED_BACK)) && (before === '' || /^\s*["'}]/.test(after));
  return locate(expression, lines, place, place.closeLine, fits);
}
