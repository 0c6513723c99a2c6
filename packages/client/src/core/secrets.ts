import { percentDecode } from '@sabrewing/http-utils';
import type { Secrets } from './context.js';

/** The names of headers, parameters and fields that usually hold a credential. */
export const SECRET_NAME: RegExp =
  /passw|passphrase|secret|token|signature|credential|session|verifier|assertion|cookie|authoriz|api.?key|(?:^|[^a-z])(?:key|sig|auth|pass|pwd|code|jwt|otp)$/i;

const PAIR = /(^|[?&;#])([^=&;#?\s]{1,100})=([^&#\s>]*)/g;

export function isSecretParameter(name: string, secrets: Secrets): boolean {
  return SECRET_NAME.test(name) || secrets.parameters?.includes(name) === true;
}

/** A URL or a form, with `mask` for the value of each secret parameter. */
export function maskParameters(text: string, secrets: Secrets, mask: string): string {
  return text.replace(PAIR, (pair, before: string, name: string) =>
    isSecretParameter(percentDecode(name), secrets) ? `${before}${name}=${mask}` : pair,
  );
}
