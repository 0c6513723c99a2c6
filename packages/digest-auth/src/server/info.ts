import type { HttpResponse } from '@sabrewing/http-messages';
import { formatChallenge } from '@sabrewing/http-utils';
import { hashOf, hashOfBody } from '../algorithm.js';
import { computeResponse } from '../digest.js';
import type { Credentials } from './credentials.js';

interface Login {
  credentials: Credentials;
  ha1: string;
  method: string;
  nextnonce: string | undefined;
}

async function proofOf(response: HttpResponse, { credentials, ha1, method }: Login): Promise<string | undefined> {
  const { qop, algorithm } = credentials;
  if (qop?.toLowerCase() !== 'auth-int') return qop && computeResponse(credentials, ha1, '');
  if (method === 'HEAD') return computeResponse(credentials, ha1, '', hashOf(algorithm.hash, ''));
  // The header goes out first, so a stream would have to be held back whole.
  if (!response.body.buffered) return undefined;
  return computeResponse(credentials, ha1, '', await hashOfBody(algorithm.hash, response.body));
}

/** Adds `Authentication-Info` (RFC 7616 §3.5). */
export async function withAuthenticationInfo(response: HttpResponse, login: Login): Promise<HttpResponse> {
  const { qop, nc, cnonce } = login.credentials;
  const rspauth = await proofOf(response, login);
  const parameters = { ...(rspauth && { qop, rspauth, cnonce, nc }), nextnonce: login.nextnonce };
  // It has the grammar of a challenge without the scheme.
  const info = formatChallenge({ scheme: 'Digest', parameters }, { unquoted: ['qop', 'nc'] }).slice('Digest '.length);
  return info ? response.with({ headers: { 'Authentication-Info': info } }) : response;
}
