export type { CheckOptions } from './claim.js';
export { type Collections, type CollectionsPlugin, createCollections } from './collections.js';
export { storedText } from './export.js';
export type { CollectionShare, CollectionsOptions, Item, ItemFormat, Piece, Renderer, Summary } from './format.js';
export { type Answer, answerReport } from './reports/answer.js';
export { Recent } from './store/recent.js';
export { type Component, faultOf, formatComponent, lineOf, linesOf, parseComponents } from './text/components.js';
export {
  type ContentLine,
  createLine,
  formatLine,
  parameterOf,
  unescapeText,
  withoutValue,
} from './text/content-line.js';
export { decodeBytes, decodeText } from './text/decode.js';
export { FilterReader } from './text/text-match.js';
