export { type Challenge, type ChallengeInit, formatChallenge, parseChallenges, parseCredentials } from './challenge.js';
export { CodedError, isErrorOf } from './coded-error.js';
export { formatCookies, parseCookies } from './cookie.js';
export { parseDate, toDate } from './date.js';
export { type EntityTag, entityTagsMatch, formatEntityTag, parseEntityTag, parseEntityTags } from './entity-tag.js';
export { HttpSyntaxError, type HttpSyntaxErrorCode, isHttpSyntaxError } from './errors.js';
export { formatDirectives, getHeaderValues, parseDirectives } from './header-list.js';
export { formatLinks, type Link, parseLinks } from './link.js';
export { formatMimeType, type MimeType, parseMimeType } from './mime-type.js';
export { negotiateContentType, negotiateEncoding, negotiateLanguage } from './negotiation.js';
export {
  decodePath,
  decodePathSegment,
  encodePath,
  encodePathSegment,
  parseUrl,
  splitUrl,
  type UrlParts,
} from './path.js';
export { encodeRawBytes, percentDecode, percentEncode } from './percent-encoding.js';
export type { PlainObject } from './plain-object.js';
export { parsePrefer } from './prefer.js';
export { Query, type QueryFormat, type QueryInit, type QueryValue } from './query.js';
export {
  type ByteRange,
  type ContentRange,
  formatContentRange,
  formatRange,
  parseContentRange,
  parseRange,
  type RangeSpec,
  resolveRanges,
} from './range.js';
export { type HeaderInput, isToken, trimSpace } from './scanner.js';
export { expandUriTemplate, type TemplateValue, type TemplateVariables } from './uri-template.js';
