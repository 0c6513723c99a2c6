import { HttpSyntaxError } from './errors.js';
import { getHeaderValues } from './header-list.js';
import { type HeaderInput, linesOf, quoteString, requireToken, Scanner } from './scanner.js';

const TOKEN68 = /^[A-Za-z0-9._~+/-]+=*$/;

/** One challenge of `WWW-Authenticate`, or the credentials of `Authorization`: both have this grammar. */
export interface Challenge {
  /** In lower case. */
  scheme: string;
  /** The single opaque value that Basic, Bearer and NTLM use in place of parameters. */
  token68?: string;
  /** Names are in lower case, unless `keepCase` was given. */
  parameters: Map<string, string>;
}

/** What `formatChallenge` writes. */
export interface ChallengeInit {
  scheme: string;
  token68?: string | undefined;
  /** Those that are `undefined` are left out. */
  parameters?: Iterable<readonly [string, string | undefined]> | Readonly<Record<string, string | undefined>>;
}

/** Reads `name=value`. Gives false if the text is something else, or repeats a name. */
function addParameter({ parameters }: Challenge, text: string, keepCase: boolean): boolean {
  const scanner = new Scanner(text);
  const name = keepCase ? scanner.token() : scanner.token()?.toLowerCase();
  if (name === undefined || !scanner.accept('=') || parameters.has(name)) return false;
  const quoted = scanner.quoted();
  parameters.set(name, quoted ?? scanner.until(''));
  // The scanner is past the end if a quote was left open, and short of it if text follows the closing one.
  return scanner.position === text.length;
}

function parseLine(line: string, keepCase: boolean): { challenges: Challenge[]; clean: boolean } {
  const challenges: Challenge[] = [];
  let current: Challenge | undefined;
  let clean = true;
  for (const member of getHeaderValues(line)) {
    const scanner = new Scanner(member);
    const word = scanner.token();
    if (word !== undefined && scanner.accept('=')) {
      if (!current || current.token68 !== undefined || !addParameter(current, member, keepCase)) clean = false;
    } else if (word !== undefined && (scanner.done || scanner.position > word.length)) {
      current = { scheme: word.toLowerCase(), parameters: new Map() };
      challenges.push(current);
      const rest = member.slice(scanner.position);
      if (TOKEN68.test(rest)) current.token68 = rest;
      else if (rest !== '' && !addParameter(current, rest, keepCase)) clean = false;
    } else {
      // What follows may belong to a challenge that we could not read: keep it out of the one before.
      current = undefined;
      clean = false;
    }
  }
  return { challenges, clean };
}

/** Parses `WWW-Authenticate` or `Proxy-Authenticate` (RFC 9110 §11.6.1), skipping what is unreadable. */
export function parseChallenges(header: HeaderInput): Challenge[] {
  return linesOf(header).flatMap((line) => parseLine(line, false).challenges);
}

/**
 * Parses `Authorization`. It is strict: a repeated parameter, an open quote or a second scheme gives `undefined`.
 * `keepCase` leaves parameter names as they were sent, for schemes that sign them.
 */
export function parseCredentials(
  header: string | null | undefined,
  options: { keepCase?: boolean } = {},
): Challenge | undefined {
  const { challenges, clean } = parseLine(header ?? '', options.keepCase ?? false);
  return clean && challenges.length === 1 ? challenges[0] : undefined;
}

/** Writes a challenge or credentials. Every value is quoted, except for the parameters named in `unquoted`. */
export function formatChallenge(challenge: ChallengeInit, options: { unquoted?: readonly string[] } = {}): string {
  const { scheme, token68, parameters = [] } = challenge;
  if (token68 !== undefined) {
    if (TOKEN68.test(token68)) return `${requireToken(scheme)} ${token68}`;
    throw new HttpSyntaxError('INVALID_VALUE', `The ${scheme} token holds a character that token68 does not allow`);
  }
  const members: string[] = [];
  for (const [name, value] of Symbol.iterator in parameters ? parameters : Object.entries(parameters)) {
    if (value === undefined) continue;
    members.push(
      `${requireToken(name)}=${options.unquoted?.includes(name) ? requireToken(value) : quoteString(value)}`,
    );
  }
  return `${requireToken(scheme)} ${members.join(', ')}`.trimEnd();
}
