import type { Engine } from '../../engine/engine';
import type { Rewrite } from '../../stylesheet/rewrite';
import { docbookChunks } from './docbook-chunks';
import { exslDocument } from './exsl-document';
import { extensionFunctions } from './functions';
import { javaMethods } from './java-methods';

/** The extensions that every stylesheet may use, whatever its dialect. Each stylesheet needs its own set. */
export function commonExtensions(engine: Engine): Rewrite[] {
  return [extensionFunctions(), exslDocument(), docbookChunks(), javaMethods(engine)];
}
