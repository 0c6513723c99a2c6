import type { HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import type { OAuth1Parameters } from '../parameters.js';

/** The codes of the OAuth Problem Reporting extension that a provider gives. */
export type OAuth1Problem =
  | 'version_rejected'
  | 'parameter_absent'
  | 'parameter_rejected'
  | 'signature_method_rejected'
  | 'timestamp_refused'
  | 'nonce_used'
  | 'signature_invalid'
  | 'consumer_key_unknown'
  | 'consumer_key_refused'
  | 'token_used'
  | 'token_expired'
  | 'token_rejected'
  | 'verifier_invalid'
  | 'permission_unknown'
  | 'permission_denied';

/** Why a request was refused. */
export interface OAuth1Failure {
  readonly ok: false;
  readonly problem: OAuth1Problem;
  /** A sentence that is also sent, as `oauth_problem_advice`. */
  readonly advice: string;
  readonly consumerKey: string | undefined;
  /** What the signature should have covered, with an xAuth password hidden. It is never sent. */
  readonly baseString: string | undefined;
  /** The whole answer. */
  readonly response: HttpResponse;
  /** The request to go on with, since its body may have been read. */
  readonly request: HttpRequest;
}

/** A refusal, before it is made into a response. */
export interface Refusal {
  problem: OAuth1Problem;
  advice: string;
  status?: number;
  details?: OAuth1Parameters;
}

export const BUSY: Refusal = { problem: 'consumer_key_refused', advice: 'Try again later', status: 503 };

export function absent(names: readonly string[]): Refusal {
  const details = { oauth_parameters_absent: names.join('&') };
  return { problem: 'parameter_absent', advice: `The request has no ${names.join(', ')}`, details };
}

export function rejected(name: string, advice: string): Refusal {
  return { problem: 'parameter_rejected', advice, details: { oauth_parameters_rejected: name } };
}
