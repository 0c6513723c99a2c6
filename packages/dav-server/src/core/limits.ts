import { requirePositive } from '../errors.js';

/** What one request may ask of the server. */
export interface DavLimits {
  /** The size of an XML request body. 10 MiB. */
  maxXmlBytes: number;
  /** How deep its elements may nest. 256. */
  maxXmlDepth: number;
  /** How many elements and attributes it may have. 100,000. */
  maxXmlNodes: number;
  /** Ranges in one GET. 100. */
  maxRanges: number;
  /** Properties named in one request. 2,000. */
  maxProperties: number;
  /** The dead properties of one resource, together. 1 MiB. */
  maxPropertyBytes: number;
}

export function resolveLimits(given: { [Name in keyof DavLimits]?: number | undefined } = {}): DavLimits {
  requirePositive(given);
  return {
    maxXmlBytes: given.maxXmlBytes ?? 10 * 2 ** 20,
    maxXmlDepth: given.maxXmlDepth ?? 256,
    maxXmlNodes: given.maxXmlNodes ?? 100_000,
    maxRanges: given.maxRanges ?? 100,
    maxProperties: given.maxProperties ?? 2000,
    maxPropertyBytes: given.maxPropertyBytes ?? 2 ** 20,
  };
}
