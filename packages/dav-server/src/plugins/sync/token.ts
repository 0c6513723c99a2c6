import { DavError } from '../../errors.js';
import type { Mark } from './ledger.js';

/** Its number is the version of the format. */
export const TOKEN_PREFIX = 'urn:x-sabrewing:sync:1:';

/** How far a client has got in one stored tree. */
export interface Position {
  life: string;
  /** It has all changes up to this number. */
  sent: number;
  /** In the pages of a first sync: it has never had what was removed up to this number. */
  began: number;
  /** The folder's newest mark when the token was given. */
  mark: Mark;
}

export interface Token {
  /** A digest of who asks about what, and under which rules. */
  scope: string;
  /** Where rules have no version: `1` or `i` for the level, and a digest of the names that were out of sight. */
  hidden: string;
  /** How many of the folders that lead to mounts it has. */
  ways: number;
  /** One for each stored tree, unless it has had nothing from that. */
  positions: (Position | undefined)[];
}

export function invalidToken(): DavError {
  return new DavError(403, 'This sync token does not hold here any more. Sync again without one', {
    condition: '{DAV:}valid-sync-token',
  });
}

export function formatToken({ scope, hidden, ways, positions }: Token): string {
  const parts = positions.map((at) => (at ? [at.life, at.sent, at.began, ...at.mark].join('.') : '-'));
  return TOKEN_PREFIX + [scope, hidden, ways, ...parts].join(':');
}

/** `undefined` if it is none of ours. */
export function parseToken(text: string): Token | undefined {
  if (!text.startsWith(TOKEN_PREFIX)) return undefined;
  const [scope = '', hidden = '', ways = '', ...parts] = text.slice(TOKEN_PREFIX.length).split(':');
  const positions: Token['positions'] = [];
  for (const part of parts) {
    const [, life, sent, began, seq, stamp = ''] =
      /^(\w+)\.(\d{1,15})\.(\d{1,15})\.(\d{1,15})\.(\w+)$/.exec(part) ?? [];
    if (life === undefined ? part !== '-' : Math.max(Number(sent), Number(began)) > Number(seq)) return undefined;
    positions.push(
      life === undefined ? undefined : { life, sent: Number(sent), began: Number(began), mark: [Number(seq), stamp] },
    );
  }
  return /^\d{1,9}$/.test(ways) ? { scope, hidden, ways: Number(ways), positions } : undefined;
}
