// An OAuth 1.0a provider and its client, through all three legs. Run it with `pnpm -F @sabrewing/examples oauth1`.
import { createClient } from '@sabrewing/client';
import { compose, type Handler, HttpResponse, identityKey, requireAuth } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import { createOAuth1Flow, createOAuth1Provider, createOAuth1Signer, oauth1 } from '@sabrewing/oauth1';

// The provider
const provider = createOAuth1Provider({
  realm: 'Photos',
  lookUpConsumer: (key) =>
    key === 'printer' ? { secret: 'printer-secret', callbacks: ['http://127.0.0.1/ready'] } : undefined,
});

// A real site logs the user in, shows provider.getPending(token), and approves only on a form that is safe from CSRF.
const consent: Handler = async (request) => {
  const approval = await provider.approve(request.query.get('oauth_token') ?? '', { user: 'jane' });
  return approval ? new HttpResponse(303, { headers: { Location: approval.redirectUrl } }) : new HttpResponse(404);
};

const photos = compose([requireAuth([provider])], async (request) =>
  HttpResponse.json({ owner: request.attached(identityKey)?.name, photos: ['vacation.jpg'] }),
);

const routes = new Map([
  ['initiate', provider.requestTokenHandler],
  ['authorize', consent],
  ['token', provider.accessTokenHandler],
  ['photos', photos],
]);
const server = await serve(async (request) => routes.get(request.path)?.(request) ?? new HttpResponse(404), {
  port: 0,
});

// The client
const consumer = { consumerKey: 'printer', consumerSecret: 'printer-secret' };
const flow = createOAuth1Flow({
  ...consumer,
  requestTokenUrl: `${server.url}/initiate`,
  authorizationUrl: `${server.url}/authorize`,
  accessTokenUrl: `${server.url}/token`,
});

const requestToken = await flow.getRequestToken({ callback: 'http://127.0.0.1/ready' });
console.log('1. Got a request token');

// This stands in for the user's browser, which the provider sends back to the callback.
const redirect = await fetch(flow.getAuthorizationUrl(requestToken), { redirect: 'manual' });
const verifier = new URL(redirect.headers.get('location') ?? '').searchParams.get('oauth_verifier') ?? '';
console.log('2. The user approved it');

const accessToken = await flow.getAccessToken({ ...requestToken, verifier });
console.log('3. Traded it for an access token');

const client = createClient({ baseUrl: server.url, auth: oauth1({ ...consumer, ...accessToken }) });
console.log('With the middleware:', await (await client.get('photos')).text());

const signed = createOAuth1Signer({ ...consumer, ...accessToken })({ method: 'GET', url: `${server.url}/photos` });
console.log('With fetch:', await (await fetch(signed.url, signed)).text());
const replay = await fetch(signed.url, signed);
console.log('The same request again:', replay.status, new URLSearchParams(await replay.text()).get('oauth_problem'));

await client.close();
await server.close();
