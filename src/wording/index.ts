export { wordExplanation, wordFailingPart } from './explain';
export { wordOrigins } from './origin';
export { outputRows, wordOutput } from './output';
export { wordCosts } from './profile';
export { wordRuleChoice } from './why';
