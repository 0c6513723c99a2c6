import { HttpSyntaxError } from './errors.js';
import { getHeaderValues } from './header-list.js';

/** Bytes `start` to `end` of a representation, both included. */
export interface ByteRange {
  start: number;
  end: number;
}

/** One member of `Range`: from `start` to `end` or to the last byte, or the last `suffix` bytes. */
export type RangeSpec = { start: number; end?: number | undefined } | { suffix: number };

/** A `Content-Range`. `range` is absent in the answer to an unsatisfiable request, `size` when it is unknown. */
export interface ContentRange {
  range?: ByteRange | undefined;
  size?: number | undefined;
}

const position = (digits: string): number => Math.min(Number(digits), Number.MAX_SAFE_INTEGER);

/** Parses `Range` (RFC 9110 §14.1.2). Gives `undefined` for another unit or a malformed value: ignore the header. */
export function parseRange(header: string | null | undefined): RangeSpec[] | undefined {
  if (!header || !/^bytes=/i.test(header)) return undefined;
  const specs: RangeSpec[] = [];
  for (const member of getHeaderValues(header.slice('bytes='.length))) {
    const [, first, last] = /^(\d*)-(\d*)$/.exec(member) ?? [];
    if (first && last && position(last) >= position(first)) specs.push({ start: position(first), end: position(last) });
    else if (first && !last) specs.push({ start: position(first) });
    else if (!first && last) specs.push({ suffix: position(last) });
    else return undefined;
  }
  return specs.length > 0 ? specs : undefined;
}

/** The reverse of `parseRange`. Throws for ranges that a server would ignore, and answer with the whole. */
export function formatRange(specs: readonly RangeSpec[]): string {
  const members = specs.map((spec) => ('suffix' in spec ? `-${spec.suffix}` : `${spec.start}-${spec.end ?? ''}`));
  const header = `bytes=${members.join(',')}`;
  if (parseRange(header)) return header;
  throw new HttpSyntaxError('INVALID_VALUE', `${JSON.stringify(header)} is not a valid Range`);
}

/**
 * The bytes that the ranges select from `size` bytes, in the order asked. None means a 416. If any overlap, all are
 * sorted and merged, so the answer is never larger than the whole.
 */
export function resolveRanges(specs: readonly RangeSpec[], size: number): ByteRange[] {
  const ranges = specs
    .map((spec) =>
      'suffix' in spec
        ? { start: Math.max(0, size - spec.suffix), end: size - 1 }
        : { start: spec.start, end: Math.min(spec.end ?? size, size - 1) },
    )
    .filter(({ start, end }) => start <= end);
  const merged: ByteRange[] = [];
  for (const range of ranges.toSorted((a, b) => a.start - b.start)) {
    const previous = merged.at(-1);
    if (previous && range.start <= previous.end) previous.end = Math.max(previous.end, range.end);
    else merged.push({ ...range });
  }
  return merged.length < ranges.length ? merged : ranges;
}

/** Parses `Content-Range` (RFC 9110 §14.4). Gives `undefined` if it is malformed or contradicts itself. */
export function parseContentRange(header: string | null | undefined): ContentRange | undefined {
  const [whole, first, last, total] = /^bytes (?:(\d+)-(\d+)|\*)\/(?:(\d+)|\*)$/i.exec(header?.trim() ?? '') ?? [];
  if (whole === undefined || [first, last, total].some((digits) => Number(digits) > Number.MAX_SAFE_INTEGER)) {
    return undefined;
  }
  const size = total === undefined ? undefined : Number(total);
  if (first === undefined) return size === undefined ? undefined : { size };
  const range = { start: Number(first), end: Number(last) };
  return range.start <= range.end && (size === undefined || range.end < size) ? { range, size } : undefined;
}

/** The reverse of `parseContentRange`. Throws for a range that is reversed, or ends past the size. */
export function formatContentRange({ range, size }: ContentRange): string {
  const header = `bytes ${range ? `${range.start}-${range.end}` : '*'}/${size ?? '*'}`;
  if (parseContentRange(header)) return header;
  throw new HttpSyntaxError('INVALID_VALUE', `${JSON.stringify(header)} is not a valid Content-Range`);
}
