import type { SourceMap } from '../../transformation/source-map';
import { withClassSteps } from './readable-pattern';

export const explainMissingClass: SourceMap['explainMissingAttribute'] = (localName, xpath) => {
  const repaired = withClassSteps(xpath, (token) => token.replace(/.*\//, ''));
  if (localName !== 'class' || repaired === xpath) return undefined;
  const cause = "DITA's comes from the DTD, so that was not read, or the stylesheet made these elements";
  return { reason: `They have no @class. ${cause}.`, repaired };
};
