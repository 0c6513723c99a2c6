import { generateKeyPairSync } from 'node:crypto';
import { compose, type Handler, HttpResponse, identityKey, requireAuth } from '@sabrewing/http-messages';
import { createMemoryTokenStore, createOAuth1Provider } from '@sabrewing/oauth1';

/** What both ends know. The key and token have the length and letters that oauthlib asks for. */
export const credentials: Record<
  'consumerKey' | 'consumerSecret' | 'token' | 'tokenSecret' | 'privateKey' | 'publicKey',
  string
> = {
  consumerKey: 'consumer0123456789abcdef',
  consumerSecret: 'c&s é+~',
  token: 'token0123456789abcdefghi',
  tokenSecret: 't=s %21*',
  ...generateKeyPairSync('rsa', {
    modulusLength: 2048,
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
    publicKeyEncoding: { type: 'spki', format: 'pem' },
  }),
};

/** The environment of a peer. */
export const env: Record<string, string> = { SETUP: JSON.stringify(credentials), PYTHONUTF8: '1' };

/** Our provider, with a user who approves everything. Any other path answers with that user's name. */
export async function ourProvider(): Promise<Handler> {
  const { consumerKey, consumerSecret, publicKey, token, tokenSecret } = credentials;
  const tokenStore = createMemoryTokenStore();
  await tokenStore.put({ kind: 'access', token, secret: tokenSecret, consumerKey, user: 'ada' });
  const provider = createOAuth1Provider({
    lookUpConsumer: (key) => (key === consumerKey ? { secret: consumerSecret, publicKey } : undefined),
    tokenStore,
    allowInsecure: true,
  });
  const resource = compose(
    [requireAuth([provider])],
    async (request) => new HttpResponse(200, { body: request.attached(identityKey)?.name }),
  );
  return async (request) => {
    const [path] = request.target.split('?', 1);
    if (path === '/initiate') return provider.requestTokenHandler(request);
    if (path === '/token') return provider.accessTokenHandler(request);
    if (path !== '/authorize') return resource(request);
    const approval = await provider.approve(request.query.get('oauth_token') ?? '', { user: 'ada' });
    return new HttpResponse(302, { headers: { Location: approval?.redirectUrl } });
  };
}
