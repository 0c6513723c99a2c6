// Authorization headers a second, with HMAC-SHA1 and a fresh nonce and timestamp each, beside the package oauth-1.0a.
import { ok } from 'node:assert/strict';
import { createHmac } from 'node:crypto';
import { HttpRequest } from '@sabrewing/http-messages';
import { createMemoryTokenStore, createOAuth1Provider, createOAuth1Signer } from '@sabrewing/oauth1';
import OAuth from 'oauth-1.0a';
import { alternate, report } from './rounds.js';

const ROUNDS = 9;
const SIGNATURES = 20_000;

const consumer = { key: 'dpf43f3p2l4k3l03', secret: 'kd94hf93k423kf44' };
const token = { key: 'nnch734d00sl2jdk', secret: 'pfkkdhi9sl3r4s00' };

const ours = createOAuth1Signer({
  consumerKey: consumer.key,
  consumerSecret: consumer.secret,
  token: token.key,
  tokenSecret: token.secret,
});
const theirs = new OAuth({
  consumer,
  signature_method: 'HMAC-SHA1',
  hash_function: (text, key) => createHmac('sha1', key).update(text).digest('base64'),
});

const tokenStore = createMemoryTokenStore();
await tokenStore.put({ kind: 'access', token: token.key, secret: token.secret, consumerKey: consumer.key });
const provider = createOAuth1Provider({ lookUpConsumer: () => consumer, tokenStore });

const WORK: { name: string; method: string; url: string; data?: Record<string, string> }[] = [
  { name: 'GET', method: 'GET', url: 'https://photos.example.net/photos' },
  { name: 'GET with a query', method: 'GET', url: 'https://photos.example.net/photos?file=vacation.jpg&size=original' },
  {
    name: 'POST of a form',
    method: 'POST',
    url: 'https://photos.example.net/albums?notify=true',
    data: { title: 'Sun, sea & sand!', place: 'Cádiz', public: '0' },
  },
];

function rateOf(sign: () => unknown): number {
  const start = performance.now();
  for (let done = 0; done < SIGNATURES; done++) sign();
  return (SIGNATURES * 1000) / (performance.now() - start);
}

for (const { name, method, url, data } of WORK) {
  const body = data && new URLSearchParams(data).toString();
  const contentType = data && 'application/x-www-form-urlencoded';
  const signers = {
    ours: () => ours({ method, url, body, contentType }).headers.Authorization,
    // It writes the query's parameters into the data that it is given.
    theirs: () => theirs.toHeader(theirs.authorize({ method, url, data: { ...data } }, token)).Authorization,
  };
  for (const [who, sign] of Object.entries(signers)) {
    const headers = { Authorization: sign(), 'Content-Type': contentType };
    ok((await provider.verify(new HttpRequest(method, url, { headers, body }))).ok, `${name}: ${who} is wrong`);
  }
  const rates = { Sabrewing: () => rateOf(signers.ours), 'oauth-1.0a': () => rateOf(signers.theirs) };
  report(`OAuth 1 signatures: ${name}`, '/s', 'oauth-1.0a', await alternate(ROUNDS, rates));
}
