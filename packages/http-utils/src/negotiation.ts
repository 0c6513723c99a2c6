import { HttpSyntaxError } from './errors.js';
import { parseList } from './header-list.js';
import { type MimeType, parseMimeType, takeQuality, toMimeType } from './mime-type.js';
import type { HeaderInput } from './scanner.js';

const NO_MATCH = -1;

/**
 * An offer takes its weight from the most specific range that matches it (RFC 9110 §12.5.1), so `q=0` on a narrow
 * range beats a wildcard. Offers are ranked by weight, then by that specificity, then in the server's order.
 */
function choose<Offer, Range extends { quality: number }>(
  offers: readonly Offer[],
  ranges: readonly Range[],
  matcherFor: (offer: Offer) => (range: Range) => number,
): Offer | undefined {
  let best: { offer: Offer; quality: number; specificity: number } | undefined;
  for (const offer of offers) {
    const specificityOf = matcherFor(offer);
    let quality = 0;
    let specificity = NO_MATCH;
    for (const range of ranges) {
      const score = specificityOf(range);
      if (score > specificity) [quality, specificity] = [range.quality, score];
    }
    if (quality === 0) continue;
    if (!best || quality > best.quality || (quality === best.quality && specificity > best.specificity)) {
      best = { offer, quality, specificity };
    }
  }
  return best?.offer;
}

function mediaSpecificity(offer: MimeType, range: MimeType): number {
  if (range.type !== '*' && range.type !== offer.type) return NO_MATCH;
  if (range.subtype !== '*' && range.subtype !== offer.subtype) return NO_MATCH;
  for (const [name, value] of range.parameters) {
    // Many clients ask for `application/json; charset=utf-8`, though that type has no such parameter.
    if (name === 'charset' && value.toLowerCase() === 'utf-8' && !offer.parameters.has(name)) continue;
    if (offer.parameters.get(name)?.toLowerCase() !== value.toLowerCase()) return NO_MATCH;
  }
  return (range.type === '*' ? 0 : 2000) + (range.subtype === '*' ? 0 : 1000) + range.parameters.size;
}

function weightedNames(header: HeaderInput): { name: string; quality: number }[] {
  return parseList(header).map(({ value, parameters }) => ({
    name: value.toLowerCase(),
    quality: takeQuality(parameters),
  }));
}

/** The offer that suits `Accept` best, the first offer if there is no usable header, or `undefined` (a 406). */
export function negotiateContentType<Offer extends string>(
  accept: HeaderInput,
  offers: readonly Offer[],
): Offer | undefined {
  const ranges = parseList(accept).flatMap((member) => toMimeType(member) ?? []);
  if (ranges.length === 0) return offers[0];
  return choose(offers, ranges, (offer) => {
    const type = parseMimeType(offer);
    if (!type) throw new HttpSyntaxError('INVALID_VALUE', `The offer ${JSON.stringify(offer)} is not a media type`);
    return (range) => mediaSpecificity(type, range);
  });
}

/**
 * The offer that suits `Accept-Language` best, the first offer if there is no header, or `undefined`.
 * `en` matches the offer `en-GB` (RFC 4647 filtering); failing that, `en-GB` matches the offer `en` (lookup).
 */
export function negotiateLanguage<Offer extends string>(
  acceptLanguage: HeaderInput,
  offers: readonly Offer[],
): Offer | undefined {
  const ranges = weightedNames(acceptLanguage);
  if (ranges.length === 0) return offers[0];
  return choose(offers, ranges, (offer) => {
    const tag = offer.toLowerCase();
    return ({ name, quality }) => {
      if (name === tag) return Number.POSITIVE_INFINITY;
      if (tag.startsWith(`${name}-`)) return 2 + name.length;
      // Refusing en-GB says nothing about en. Of several regions, the best liked one speaks for the language.
      if (name.startsWith(`${tag}-`) && quality > 0) return 1 + quality;
      return name === '*' ? 0 : NO_MATCH;
    };
  });
}

/**
 * The offer that suits `Accept-Encoding` best, or `undefined`. `identity` is acceptable unless it is refused, and it
 * is preferred when there is no header, since such clients seldom decode anything.
 */
export function negotiateEncoding<Offer extends string>(
  acceptEncoding: HeaderInput,
  offers: readonly Offer[],
): Offer | undefined {
  if (acceptEncoding === undefined || acceptEncoding === null) {
    return offers.find((offer) => offer.toLowerCase() === 'identity') ?? offers[0];
  }
  const ranges = weightedNames(acceptEncoding);
  if (!ranges.some(({ name }) => name === 'identity' || name === '*')) {
    ranges.push({ name: 'identity', quality: Number.MIN_VALUE });
  }
  return choose(offers, ranges, (offer) => {
    const coding = offer.toLowerCase();
    return ({ name }) => {
      if (name === coding || name === `x-${coding}`) return 1;
      return name === '*' ? 0 : NO_MATCH;
    };
  });
}
