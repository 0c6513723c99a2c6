import { Writable } from 'node:stream';
import { isToken } from '@sabrewing/http-utils';
import type { Node } from '../description/schemas.js';
import { type Problem, pathTo } from '../errors.js';
import { isBinary, isFields, isList, isNumeric } from '../values.js';

function range(amount: number, least: number | undefined, most: number | undefined, verb: string, unit = ''): string[] {
  if (least !== undefined && amount < least) return [`must ${verb} at least ${least}${unit}`];
  return most !== undefined && amount > most ? [`must ${verb} at most ${most}${unit}`] : [];
}

/** The bounds and the pattern that a value of the right type breaks. */
export function brokenRules({ bounds, pattern, types }: Node, value: unknown): string[] {
  if (isList(value)) return range(value.length, bounds.minItems, bounds.maxItems, 'have', ' items');
  if (typeof value === 'number' || (isNumeric(value) && types.includes('numeric'))) {
    return range(Number(value), bounds.minimum, bounds.maximum, 'be');
  }
  if (typeof value !== 'string') return [];
  const isBounded = bounds.minLength !== undefined || bounds.maxLength !== undefined;
  const broken = isBounded ? range([...value].length, bounds.minLength, bounds.maxLength, 'have', ' characters') : [];
  // A value that is too long is not worth a pattern's time.
  return broken.length > 0 || !pattern || pattern.test(value) ? broken : [`must match ${pattern}`];
}

/** Why a value cannot travel in its location, if so. `depth` is 0 for an argument itself. */
export function unfit(location: string | undefined, value: unknown, depth: number): string | undefined {
  if (location === undefined || location === 'saveTo') return undefined;
  if (isBinary(value)) {
    const isFile = location === 'multipart' || location === 'postFile' || (location === 'body' && depth === 0);
    return isFile ? undefined : 'is bytes, a stream or a function, which only a body or a multipart field can be';
  }
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'is an invalid date' : undefined;
  if (typeof value === 'number' && !Number.isFinite(value)) return 'must be a finite number';
  const isNested = isFields(value) || isList(value);
  if (typeof value === 'symbol' || (typeof value === 'object' && value !== null && !isNested)) {
    return 'must be a plain value, object or array';
  }
  if (isNested) return depth > 0 && (location === 'uri' || location === 'header') ? 'is nested too deeply' : undefined;
  const isJson = location === 'json' || (location === 'body' && depth > 0);
  if (typeof value === 'bigint' && isJson) return 'is a bigint, which JSON cannot hold';
  if (typeof value !== 'string') return undefined;
  if (location === 'uri' && /^\.\.?$/.test(value)) return 'would lead to another path';
  if (location === 'header' && /[^\t -~\x80-\xff]/.test(value)) return 'holds a character that a header cannot';
  const isIllegalXml = location === 'xml' && /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(value);
  return isIllegalXml ? 'holds a character that XML cannot' : undefined;
}

/** What is wrong with a whole argument as headers, or as the place to save the response. */
export function misplaced(
  { wireName, node, value }: { wireName: string; node: Node; value: unknown },
  path: string,
): Problem[] {
  if (node.location === 'saveTo') {
    const isTarget = typeof value === 'string' || value instanceof URL || value instanceof Writable;
    return isTarget ? [] : [{ path, message: 'must be a path or a writable stream' }];
  }
  if (node.location !== 'header') return [];
  if (node.style && !node.mediaType && isFields(value) && Object.keys(value).some((key) => unfit('header', key, 1)))
    return [{ path, message: 'has a key with a character that a header cannot hold' }];
  const names =
    isFields(value) && !node.style
      ? Object.keys(value).map((key) => ({ name: (node.sentAs ?? '') + key, at: pathTo(path, key) }))
      : [{ name: wireName, at: path }];
  return names
    .filter(({ name }) => !isToken(name))
    .map(({ at }) => ({ path: at, message: 'cannot be the name of a header' }));
}
