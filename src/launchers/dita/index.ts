export { ditaSourceMap } from './source-map';
export { unresolvedReferenceWarning } from './unresolved-references';
