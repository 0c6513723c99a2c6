// The styles of OpenAPI 3.1.1 §4.8.12.4, which follow RFC 6570 where that has them.
import { percentEncode } from '@sabrewing/http-utils';
import type { Styling } from '../description/encodings.js';
import { isFields, isList, textOf } from '../values.js';

type Encode = (text: string) => string;
export type Pair = readonly [name: string, text: string];

export const FORM: Styling = { style: 'form', explode: true, allowReserved: false };
const DELIMITERS = new Map(Object.entries({ spaceDelimited: ' ', pipeDelimited: '|', tabDelimited: '\t' }));

/** Even with `allowReserved`, what would end the value or change its meaning is encoded. */
const keepingInQuery: Encode = (text) => text.replace(/[^\w.~:/?@!$'()*,;=%-]+|%(?![\da-f]{2})/gi, percentEncode);
const keepingInPath: Encode = (text) => text.replace(/[^\w.~:/@!$&'()*+,;=-]+/g, percentEncode);

/** No style but `deepObject` says how to nest. */
const flat = (value: unknown): string => (isFields(value) || isList(value) ? JSON.stringify(value) : textOf(value));

/** The members of a value, encoded. Those of an object have keys. */
function membersOf(value: unknown, encode: Encode): (readonly [key: string | undefined, text: string])[] {
  const members = isFields(value)
    ? Object.entries(value)
    : (isList(value) ? value : [value]).map((item) => [undefined, item] as const);
  return members
    .filter(([, item]) => item !== null && item !== undefined)
    .map(([key, item]) => [key === undefined ? key : encode(key), encode(flat(item))]);
}

function joined(value: unknown, { style, explode }: Styling, encode: Encode): string | undefined {
  const texts = membersOf(value, encode).map(([key, text]) => (key === undefined ? [text] : [key, text]));
  if (texts.length === 0) return undefined;
  if (explode) return texts.map((pair) => pair.join('=')).join(style === 'label' ? '.' : ',');
  const delimiter = DELIMITERS.get(style);
  return texts.flat().join(delimiter ? encode(delimiter) : ',');
}

function deepPairs(name: string, value: unknown): Pair[] {
  if (!isFields(value) && !isList(value)) return value === null ? [] : [[name, textOf(value)]];
  return Object.entries(value).flatMap(([key, item]) => deepPairs(`${name}[${key}]`, item));
}

/** A value as names and texts. */
export function styledPairs(
  name: string,
  value: unknown,
  styling: Styling,
  encode: Encode = String,
  encodeName: Encode = encode,
): Pair[] {
  if (styling.style === 'deepObject')
    return deepPairs(name, value).map(([key, text]) => [encodeName(key), encode(text)]);
  if (styling.explode)
    return membersOf(value, encode).map(([key = encodeName(name), text]) => [
      key.replaceAll('=', encodeName('=')),
      text,
    ]);
  const text = joined(value, styling, encode);
  return text === undefined ? [] : [[encodeName(name), text]];
}

export function queryPairs(name: string, value: unknown, styling: Styling): string[] {
  const encode = styling.allowReserved ? keepingInQuery : percentEncode;
  return styledPairs(name, value, styling, encode, percentEncode).map((pair) => pair.join('='));
}

export function cookiePairs(name: string, value: unknown, styling: Styling = FORM): string[] {
  return queryPairs(name, value, { ...styling, allowReserved: false });
}

export function pathText(name: string, value: unknown, styling: Styling): string {
  const encode = styling.allowReserved ? keepingInPath : percentEncode;
  if (styling.style === 'matrix') {
    const pairs = styledPairs(name, value, styling, encode);
    return pairs.map(([key, text]) => (text === '' ? `;${key}` : `;${key}=${text}`)).join('');
  }
  const text = joined(value, styling, encode);
  return text === undefined ? '' : (styling.style === 'label' ? '.' : '') + text;
}

export const headerText = (value: unknown, styling: Styling): string | null => joined(value, styling, String) ?? null;
