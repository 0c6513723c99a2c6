import { Query, type QueryInit } from '@sabrewing/http-utils';
import { type Fields, isFields, isList } from '../values.js';

const isPairs = (value: unknown): value is Iterable<readonly [string, unknown]> =>
  typeof value === 'object' && value !== null && Symbol.iterator in value;
const isRecord = (value: unknown): value is Fields => isFields(value) && !isPairs(value);
const isQuery = (value: unknown): value is QueryInit => typeof value === 'string' || isPairs(value) || isFields(value);

/** A `null` has to reach the client, where it removes a default header. */
function mergeHeaders(below: unknown, above: unknown): unknown {
  const [under, over] = [below, above].map((one) => (isPairs(one) ? [...one] : isFields(one) && Object.entries(one)));
  if (!under || !over) return above;
  const replaced = new Set(over.map(([name]) => String(name).toLowerCase()));
  const pairs = [...under.filter(([name]) => !replaced.has(String(name).toLowerCase())), ...over];
  return new Set(pairs.map(([name]) => name)).size === pairs.length ? Object.fromEntries(pairs) : pairs;
}

function merge(key: string, below: unknown, above: unknown): unknown {
  if (key === 'headers') return mergeHeaders(below, above);
  if (['query', 'params', 'data', 'defaults', 'tls'].includes(key) && isRecord(below) && isRecord(above)) {
    return { ...below, ...above };
  }
  if (key === 'query' && isQuery(below) && isQuery(above)) return new Query(below).merge(above);
  const isAddedTo = ['secretHeaders', 'use', 'network'].includes(key) && isList(below) && isList(above);
  return isAddedTo ? [...below, ...above] : above;
}

/** One layer of a client's options over another. What has names is merged by name, and `above` wins. */
export function mergeOptions(below: Fields, above: Fields): Fields {
  const merged = Object.entries(above).map(([key, value]) => {
    // PHP writes an empty object as `[]`.
    const isEmpty = isList(value) && value.length === 0 && isFields(below[key]);
    return [key, isEmpty ? below[key] : merge(key, below[key], value)];
  });
  return { ...below, ...Object.fromEntries(merged) };
}
