import type { HttpRequest } from '@sabrewing/http-messages';
import { parsePrefer } from '@sabrewing/http-utils';
import { DavError } from '../errors.js';

/** A value of the `Depth` header. */
export type Depth = '0' | '1' | 'infinity';

/** `Depth`, which is infinity when absent (RFC 4918 §10.2). Microsoft's clients may add `,noroot`. */
export function depthOf({ headers, method }: HttpRequest, allowed: readonly Depth[]): Depth {
  const value = (headers.get('depth') ?? 'infinity').toLowerCase().replace(/, ?noroot$/, '');
  const depth = allowed.find((candidate) => candidate === value);
  if (!depth) throw new DavError(400, `The Depth of this ${method} must be ${allowed.join(' or ')}`);
  return depth;
}

/** RFC 8144, and the older headers that it replaces. */
export function preferencesOf({ headers }: HttpRequest): { minimal: boolean; noRoot: boolean } {
  const prefer = parsePrefer(headers.get('prefer'));
  return {
    minimal: prefer.return === 'minimal' || headers.get('brief')?.toLowerCase() === 't',
    noRoot: prefer['depth-noroot'] === true || /noroot$/i.test(headers.get('depth') ?? ''),
  };
}
