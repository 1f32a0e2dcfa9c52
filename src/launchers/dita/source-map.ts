import type { SourceMap } from '../../transformation/source-map';
import { authorPlace } from './author-place';
import { explainMissingClass } from './missing-class';
import { readableMessage } from './readable-message';
import { readablePattern } from './readable-pattern';
import { toPath } from './toolkit-files';

/** DITA-OT's preprocessing stamps each element with its file in `xtrf`, and its place there in `xtrc`. */
export const ditaSourceMap: SourceMap = {
  stampAttributes: ['xtrf', 'xtrc'],
  fileOf: ([xtrf = '']) => toPath(xtrf),
  placeOf: ([xtrf = '', xtrc = ''], loader) => authorPlace(xtrf, xtrc, loader),
  readablePattern,
  readableMessage,
  explainMissingAttribute: explainMissingClass,
};
