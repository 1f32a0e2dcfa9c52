export { wordDiff } from './diff';
export { wordExplanation, wordFailingPart } from './explain';
export { wordFate } from './follow';
export { wordHits } from './hits';
export { wordOrigins, wordSelection } from './origin';
export { outputRows, wordOutput } from './output';
export { wordCosts } from './profile';
export { wordChangeReport, wordChanges, wordDetour } from './set';
export { wordRuleChoice } from './why';
