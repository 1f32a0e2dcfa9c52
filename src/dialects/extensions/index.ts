import type { Engine } from '../../engine/engine';
import type { Inputs } from '../../inputs/inputs';
import type { DialectName, LaunchConfig } from '../../launch/config';
import type { Rewrite } from '../../stylesheet/rewrite';
import { docbookChunks } from './docbook-chunks';
import { exslDocument } from './exsl-document';
import { foreignFunctions } from './foreign-functions';
import { javaMethods } from './java-methods';
import { exslNodeSet } from './node-set';

/** The extensions that every stylesheet may use, whatever its dialect. Each stylesheet needs its own set. */
export function commonExtensions(
  engine: Engine,
  dialect: DialectName,
  config: LaunchConfig,
  inputs: Inputs,
): Rewrite[] {
  const callsMethods = dialect === 'xsltc' || dialect === 'xalan' || config.ditaOt !== undefined;
  return [
    exslNodeSet(),
    exslDocument(),
    docbookChunks(),
    javaMethods(engine, callsMethods, inputs),
    foreignFunctions(dialect),
  ];
}
