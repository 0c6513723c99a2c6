import { type BodyInit, createBody, type HttpBody, multipartBody, type PartInit } from '@sabrewing/http-messages';
import type { FieldEncoding } from '../description/encodings.js';
import type { Node } from '../description/schemas.js';
import { essenceOf, kindOf, matchOf } from '../media-types.js';
import { type Fields, isBinary, isFields, isList, textOf } from '../values.js';
import { FORM, queryPairs, styledPairs } from './styles.js';

type Encodings = ReadonlyMap<string, FieldEncoding> | undefined;

const isNested = (value: unknown): boolean => isFields(value) || isList(value);
const itemsOf = (value: unknown): readonly unknown[] =>
  (isList(value) ? value : [value]).filter((item) => item !== null);

/** The media type that can carry a value: bytes go as they are, and an object with a file in it as multipart. */
function fitting(types: readonly string[], value: unknown): string | undefined {
  const ofKind = (kind: string): string | undefined => types.find((type) => kindOf(type) === kind);
  if (isBinary(value)) return ofKind('bytes') ?? ofKind('text');
  if (typeof value === 'string' && kindOf(types[0] ?? '') !== 'json') return ofKind('text') ?? ofKind('bytes');
  return isFields(value) && Object.values(value).flat().some(isBinary) ? ofKind('multipart') : undefined;
}

/** A parameter with the rules of one of its media types: the one that is `wanted`, or else one that fits the value. */
export function withMediaType(node: Node, value: unknown, wanted: string | undefined): Node {
  if (!node.content) return node;
  const types = [...node.content.keys()];
  const declared = (wanted && matchOf(types, wanted)) || (fitting(types, value) ?? types[0]);
  const rules = declared === undefined ? undefined : node.content.get(declared);
  if (declared === undefined || !rules) return node;
  const isOpen = essenceOf(declared).includes('*');
  const mediaType = isOpen ? (wanted ?? (isNested(value) ? 'application/json' : declared)) : declared;
  return {
    ...node,
    mediaType,
    types: rules.types,
    check: rules.check,
    filters: rules.filters,
    encoding: rules.encoding,
  };
}

/** The location whose limits hold for a parameter's value. */
export function carrierOf({ location, mediaType }: Node): string | undefined {
  const kind = mediaType && kindOf(mediaType);
  return kind === 'json' || (location === 'body' && (kind === 'form' || kind === 'multipart')) ? kind : location;
}

/** A parameter in its media type. JSON is kept to ASCII, so that a header can hold it. */
export function asText(mediaType: string, value: unknown): string {
  if (kindOf(mediaType) !== 'json' && !isNested(value)) return textOf(value);
  return JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function filePart(
  name: string,
  value: Exclude<BodyInit, string | null | undefined>,
): PartInit & { body: HttpBody } {
  const body = createBody(value);
  const path = 'path' in value && typeof value.path === 'string' ? value.path : name;
  return { name, body, filename: body.filename ?? path.split(/[/\\]/).at(-1) };
}

function formText(fields: Fields, encodings: Encodings): string {
  const pairs = Object.entries(fields).flatMap(([name, value]) => {
    const { style, contentType = '' } = encodings?.get(name) ?? {};
    const isJson = !style && kindOf(contentType) === 'json';
    return queryPairs(name, isJson ? JSON.stringify(value) : style || isList(value) ? value : [value], style ?? FORM);
  });
  return pairs.join('&');
}

function partsOf(name: string, value: unknown, { style, contentType = '' }: Partial<FieldEncoding> = {}): PartInit[] {
  const items = itemsOf(value);
  const hasFiles = items.some(isBinary);
  if (style && !hasFiles) return styledPairs(name, value, style).map(([key, body]) => ({ name: key, body }));
  const allowed = contentType.split(',').map((type) => type.trim());
  const type = allowed.find((one) => one !== '' && !one.includes('*'));
  const isJson = type !== undefined && kindOf(type) === 'json';
  return items.map((item) => {
    if (isBinary(item)) {
      const part = filePart(name, item);
      const own = part.body.type;
      return { ...part, type: own && matchOf(allowed, own) ? own : (type ?? own) };
    }
    if (isJson || isNested(item)) return { name, body: JSON.stringify(item), type: isJson ? type : 'application/json' };
    // Servers know a file by its having a name.
    return { name, body: textOf(item), type, filename: type && kindOf(type) === 'bytes' ? name : undefined };
  });
}

/** A whole body in its media type. */
export function mediaBody(mediaType: string, value: unknown, encodings: Encodings): HttpBody {
  const kind = kindOf(mediaType);
  if (kind === 'multipart' && isFields(value)) {
    const parts = Object.entries(value).flatMap(([name, field]) => partsOf(name, field, encodings?.get(name)));
    const subtype = essenceOf(mediaType).slice('multipart/'.length);
    return multipartBody(parts, { subtype: subtype === '*' ? undefined : subtype });
  }
  if (kind === 'form' && isFields(value)) return createBody(formText(value, encodings), { type: mediaType });
  if (kind === 'json') return createBody(JSON.stringify(value), { type: mediaType });
  const content = isBinary(value) ? value : textOf(value);
  if (!essenceOf(mediaType).includes('*')) return createBody(content, { type: mediaType });
  const body = createBody(content);
  return body.type ? body : createBody(body, { type: 'application/octet-stream' });
}
