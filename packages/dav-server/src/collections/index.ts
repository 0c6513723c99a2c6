export type { CollectionsCheckOptions } from './claim.js';
export { type Collections, type CollectionsPlugin, createCollections } from './collections.js';
export { propertyText } from './export.js';
export type {
  CollectionShare,
  CollectionsOptions,
  ImportPiece,
  Item,
  ItemFormat,
  Renderer,
  Summary,
} from './format.js';
export { answerReport, type ReportAnswer } from './reports/answer.js';
export { RecentValues } from './store/recent-values.js';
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
