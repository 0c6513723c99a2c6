import { pathTo } from '../errors.js';
import type { Fields } from '../values.js';
import type { Reader } from './reader.js';
import type { Encoding, Style } from './types.js';

export type Styling = Required<Encoding>;

/** How one field of a form is written. A style wins over a media type. */
export interface FieldEncoding {
  style: Styling | undefined;
  contentType: string | undefined;
}

const DELIMITED = ['spaceDelimited', 'pipeDelimited', 'tabDelimited'] as const;

/** The styles of each location, with the usual one first. */
export const STYLES: ReadonlyMap<string, readonly Style[]> = new Map<string, readonly Style[]>([
  ['uri', ['simple', 'label', 'matrix', ...DELIMITED]],
  ['query', ['form', 'deepObject', ...DELIMITED]],
  ['header', ['simple', ...DELIMITED]],
  ['cookies', ['form']],
]);

/** The name in a URI template of a parameter that has a style. */
export const variableFor = (wireName: string): string => `_${Buffer.from(wireName).toString('hex')}`;

/** The style that these keys ask for, if any. */
export function readStyle(reader: Reader, raw: Fields, path: string, location = ''): Styling | undefined {
  const isStyled = (raw.style ?? raw.explode ?? raw.allowReserved) !== undefined;
  if (reader.isGuzzle || (!isStyled && (raw.content === undefined || location === 'body'))) return undefined;
  const styles = STYLES.get(location);
  if (!styles) return reader.complain(path, `needs one of the locations ${[...STYLES.keys()].join(', ')}`);
  const style = styles.find((known) => known === (raw.style ?? known));
  if (!style) return reader.complain(pathTo(path, 'style'), `is not one of ${styles.join(', ')}`);
  const explode = raw.explode === undefined ? style === 'form' : reader.flag(raw, 'explode', path);
  return { style, explode, allowReserved: reader.flag(raw, 'allowReserved', path) };
}

export function readEncodings(reader: Reader, raw: Fields, path: string): Map<string, FieldEncoding> | undefined {
  if (reader.isGuzzle || raw.encoding === undefined) return undefined;
  const at = pathTo(path, 'encoding');
  const fields = Object.entries(reader.fields(raw.encoding, at)).map(([name, given]) => {
    const where = pathTo(at, name);
    const one = reader.fields(given, where, ['style', 'explode', 'allowReserved', 'contentType']);
    const style = readStyle(reader, one, where, 'query');
    return [name, { style, contentType: reader.text(one, 'contentType', where) }] as const;
  });
  return new Map(fields);
}
