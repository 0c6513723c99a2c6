import { expect, test } from 'vitest';
import { formatContentRange, formatRange, parseContentRange, parseRange, resolveRanges } from './index.js';

test.each([
  ['bytes=0-4', '0-4'],
  ['bytes=5-', '5-9'],
  ['bytes=-3', '7-9'],
  ['bytes=-30', '0-9'],
  ['bytes=8-99999999999999999999999', '8-9'],
  ['bytes=8-9, 0-1', '8-9 0-1'],
  ['bytes=4-6,0-,0-', '0-9'],
  ['bytes=10-,-0', ''],
])('%s of ten bytes is %j', (header, expected) => {
  const ranges = resolveRanges(parseRange(header), 10);
  expect(ranges.map(({ start, end }) => `${start}-${end}`).join(' ')).toBe(expected);
});

test.each(['items=0-1', 'bytes=', 'bytes=-', 'bytes=2-1', 'bytes=0-1,x', 'bytes=1e2-'])('%s is ignored', (header) => {
  expect(parseRange(header)).toBeUndefined();
});

test('ranges read back', () => {
  expect(formatRange(parseRange('bytes=0-1,5-,-2'))).toBe('bytes=0-1,5-,-2');
  for (const text of ['bytes 0-1/2', 'bytes 5-6/*', 'bytes */7']) {
    expect(formatContentRange(parseContentRange(text))).toBe(text);
  }
});

test.each(['bytes 1-0/5', 'bytes 0-5/5', 'bytes */*', 'bytes 0-1', 'bytes 0-99999999999999999999/*'])(
  'Content-Range %s is refused',
  (header) => {
    expect(parseContentRange(header)).toBeUndefined();
  },
);

test('a range that the other end would ignore is not written', () => {
  for (const specs of [[], [{ start: 5, end: 2 }], [{ start: Number.NaN }], [{ start: -1 }], [{ suffix: 0.5 }]]) {
    expect(() => formatRange(specs)).toThrow('not a valid Range');
  }
  expect(() => formatContentRange({ range: { start: 0, end: 5 }, size: 5 })).toThrow('not a valid Content-Range');
});
