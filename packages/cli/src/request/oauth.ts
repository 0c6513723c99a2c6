import type { Middleware } from '@sabrewing/http-messages';
import { type OAuth1Options, oauth1 } from '@sabrewing/oauth1';
import type { ConnectionFlags } from '../remote/flags.js';
import { secret } from '../remote/secrets.js';
import { shown } from '../remote/terminal.js';
import { readTextFile } from '../text-file.js';

export interface OAuthFlags
  extends ConnectionFlags,
    Pick<OAuth1Options, 'token' | 'placement' | 'realm' | 'callback' | 'verifier'> {
  consumerKey?: string;
  signatureMethod?: Extract<OAuth1Options['signatureMethod'], string>;
  privateKey?: string;
  bodyHash?: boolean;
}

export async function oauthOf(flags: OAuthFlags): Promise<Middleware> {
  const { consumerKey = '', token, placement, realm, callback, verifier, bodyHash, privateKey } = flags;
  const { signatureMethod = privateKey ? 'RSA-SHA1' : 'HMAC-SHA1' } = flags;
  const isShared = !signatureMethod.startsWith('RSA');
  return oauth1({
    ...{ consumerKey, token, placement, realm, callback, verifier, bodyHash, signatureMethod },
    consumerSecret: isShared ? await secret('SABREWING_CONSUMER_SECRET', 'Consumer secret') : undefined,
    tokenSecret: isShared && token ? await secret('SABREWING_TOKEN_SECRET', 'Token secret') : undefined,
    privateKey: privateKey && readTextFile(privateKey),
    allowInsecure: flags.insecure,
    onBaseString: flags.verbose ? (text) => process.stderr.write(`* OAuth base string: ${shown(text)}\n`) : undefined,
  });
}
