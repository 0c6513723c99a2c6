import fc from 'fast-check';
import type { Shape } from './target.js';

const MARKS = [...' \t,;:="\'\\/<>()[]{}%&*?#+-.@0a'];
const ODDITIES = [
  ...['', '\0', '\r', '\n', '\r\n', '\x7f', '\xa0', '\xff', '\u0301', '\u2028', '\ufeff', '\uffff', '\ud800', '😀'],
  ...['%00', '%0A', '%2F', '%2e%2e', '%ff', '%EF%BF%BF', '%ED%A0%80', '../', '&#0;', '&#10;', '\\n', '\\u0100'],
  ...['__proto__', 'constructor', '-1', '1e999', '99999', '4294967296', '9'.repeat(20), '9'.repeat(400)],
];

/** A sample with up to four edits, each of which cuts some text and puts in an oddity or another piece of the sample. */
export function damaged(samples: readonly string[]): fc.Arbitrary<string> {
  return fc.constantFrom(...samples).chain((sample) => {
    const place = fc.noBias(fc.nat(sample.length));
    const piece = fc.tuple(place, fc.nat(40)).map(([at, length]) => sample.slice(at, at + length));
    const insert = fc.oneof(fc.constantFrom(...MARKS), fc.constantFrom(...ODDITIES), piece);
    const cut = fc.constantFrom(0, 0, 0, 1, 1, 2, 5, 12, 40);
    return fc
      .array(fc.tuple(place, cut, insert), { minLength: 1, maxLength: 4 })
      .map((edits) => edits.reduce((text, [at, n, put]) => text.slice(0, at) + put + text.slice(at + n), sample));
  });
}

/** A sample in which a mark or a short piece repeats, with or without its proper end. */
export function stretched(samples: readonly string[]): fc.Arbitrary<Shape> {
  return fc.constantFrom(...samples).chain((sample) =>
    fc
      .tuple(fc.nat(sample.length), fc.nat(12), fc.constantFrom(...MARKS), fc.constantFrom('', 'x', undefined))
      .map(([at, length, mark, end]): Shape => {
        const unit = length > 6 ? mark : sample.slice(at, at + length) || ' ';
        return [sample.slice(0, at), unit, end ?? sample.slice(at)];
      }),
  );
}
