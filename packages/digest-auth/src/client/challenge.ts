import { type Challenge, getHeaderValues, type HeaderInput, parseChallenges } from '@sabrewing/http-utils';
import { type Algorithm, HASHES, parseAlgorithm } from '../algorithm.js';
import type { DigestQop } from '../digest.js';

/** A challenge that we can answer. */
export interface DigestChallenge {
  readonly realm: string;
  readonly nonce: string;
  readonly opaque: string | undefined;
  readonly algorithm: Algorithm;
  /** Whether the server named the algorithm. Some that do not name it refuse an answer that does. */
  readonly namesAlgorithm: boolean;
  /** The one that we chose among those on offer. */
  readonly qop: DigestQop | undefined;
  readonly stale: boolean;
  readonly userhash: boolean;
  readonly utf8: boolean;
}

function read({ scheme, parameters }: Challenge, preferred: DigestQop): DigestChallenge | undefined {
  const word = (name: string): string | undefined => parameters.get(name)?.toLowerCase();
  const realm = parameters.get('realm');
  const nonce = parameters.get('nonce');
  const algorithm = parseAlgorithm(parameters.get('algorithm'));
  if (scheme !== 'digest' || realm === undefined || nonce === undefined || !algorithm) return undefined;
  const offered = getHeaderValues(word('qop'));
  const qop = ([preferred, 'auth', 'auth-int'] as const).find((name) => offered.includes(name));
  // A session key needs a cnonce, which only goes with a qop.
  if (!qop && (offered.length > 0 || algorithm.session)) return undefined;
  return {
    realm,
    nonce,
    opaque: parameters.get('opaque'),
    algorithm,
    namesAlgorithm: parameters.has('algorithm'),
    qop,
    stale: word('stale') === 'true',
    userhash: word('userhash') === 'true',
    utf8: word('charset') === 'utf-8',
  };
}

const strength = ({ algorithm, qop }: DigestChallenge): number => HASHES.indexOf(algorithm.hash) * 2 + (qop ? 1 : 0);

/** The strongest Digest challenge of `WWW-Authenticate`, and the first of those that are equally strong. */
export function chooseChallenge(header: HeaderInput, preferred: DigestQop = 'auth'): DigestChallenge | undefined {
  const usable = parseChallenges(header).flatMap((challenge) => read(challenge, preferred) ?? []);
  return usable.sort((one, other) => strength(other) - strength(one))[0];
}
