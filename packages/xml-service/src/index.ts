export { childElement, childElements, createElement, textOf, type XmlAttributes, type XmlElement } from './element.js';
export { isXmlError, XmlError, type XmlErrorCode } from './errors.js';
export { keyValue, nameList, repeatingElements } from './mapping/deserializers.js';
export type { Deserializer, ElementMap, ReadContext } from './mapping/element-map.js';
export type { ValueFields } from './mapping/fields.js';
export type { XmlReader } from './mapping/reader.js';
export { parseClarkNotation } from './names.js';
export { parseElement, readDocument } from './read/document.js';
export type { XmlInput } from './read/input.js';
export type { ReadOptions } from './read/parser.js';
export type { XmlEvent } from './read/streaming.js';
export {
  createXmlService,
  type ParseOptions,
  type ParseResult,
  type XmlService,
  type XmlServiceOptions,
} from './service.js';
export { formatElement } from './write/tree.js';
export type { XmlEntry, XmlSerializable, XmlValue, XmlWriter } from './write/value.js';
export type { WriteOptions } from './write/writer.js';
