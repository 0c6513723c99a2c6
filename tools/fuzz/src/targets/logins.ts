import assert from 'node:assert/strict';
import { createDigestAuthenticator, digestAuthorization, isDigestAuthError } from '@sabrewing/digest-auth';
import {
  type Authenticator,
  compose,
  createBasicAuthenticator,
  createBearerAuthenticator,
  HttpRequest,
  HttpResponse,
  requireAuth,
} from '@sabrewing/http-messages';
import { createNtlmHandshake, isNtlmAuthError } from '@sabrewing/ntlm-auth';
import { createOAuth1Flow, createOAuth1Provider, isOAuth1Error } from '@sabrewing/oauth1';
import { asHeader, type Target } from '../target.js';

const LOGIN = { username: 'ada', password: 'secret' };
const CONSUMER = { consumerKey: 'key', consumerSecret: 'secret' };
const ADDRESS = 'https://127.0.0.1/a';
const OAUTH =
  'oauth_consumer_key=key&oauth_nonce=n&oauth_signature_method=HMAC-SHA1&oauth_timestamp=1&oauth_signature=a%3D';
const CHALLENGE = 'Digest realm="r", nonce="n", opaque="o", qop="auth", algorithm=SHA-256-sess, userhash=true';
// A CHALLENGE_MESSAGE whose target information has a domain, flags and a time.
const NTLM_HEAD = `4e544c4d5353500002000000${'00'.repeat(8)}01008000${'11'.repeat(8)}${'00'.repeat(8)}1e001e0030000000`;
const NTLM = Buffer.from(`${NTLM_HEAD}020002004100060004000000000007000800${'22'.repeat(8)}00000000`, 'hex');

const authenticators: Authenticator[] = [
  createBasicAuthenticator({ realm: 'r', verify: () => false }),
  createBearerAuthenticator({ realm: 'r', verify: () => undefined }),
  createDigestAuthenticator({ realm: 'r', lookUp: () => ({ password: 'other' }) }),
  createOAuth1Provider({ lookUpConsumer: () => ({ secret: 'other' }), allowTwoLegged: true, now: () => 1000 }),
];
const guarded = compose([requireAuth(authenticators)], async () => new HttpResponse(200));

async function refuses(headers: Record<string, string>, body?: string): Promise<void> {
  const { status } = await guarded(new HttpRequest('POST', '/a', { headers: { Host: 'h', ...headers }, body }));
  assert.ok([400, 401, 413].includes(status), `The status is ${status}`);
}

const OAUTH_HEADER = `OAuth ${OAUTH.replace(/=([^&]*)/g, '="$1"').replaceAll('&', ', ')}`;

/** Both ends of each login scheme. No input logs anybody in. */
export const loginTargets: Target[] = [
  {
    name: 'Authorization',
    samples: [
      'Basic YWRhOnNlY3JldA==',
      'Bearer a.b-c',
      OAUTH_HEADER,
      `Digest username*=UTF-8''%C3%A9, realm="r", nonce="n", uri="/a", qop=auth, nc=00000001, cnonce="c", response="${'0'.repeat(32)}"`,
    ],
    shapes: [
      ['Basic ', 'YWRh'],
      ['Digest ', 'a§=b,'],
      [OAUTH_HEADER, ', a§="b"'],
    ],
    run: (text) => refuses({ Authorization: asHeader(text) }),
  },
  {
    name: 'the Host of a signed request',
    samples: ['h:80', '[::1]'],
    shapes: [['', 'a.']],
    run: (text) => refuses({ Authorization: OAUTH_HEADER, Host: asHeader(text) }),
  },
  {
    name: 'OAuth in a form',
    samples: [`${OAUTH}&a=%E9+b`],
    shapes: [
      [OAUTH, '&a§=b'],
      [`${OAUTH}&a=`, '%e9'],
    ],
    run: (text) => refuses({ 'Content-Type': 'application/x-www-form-urlencoded' }, text),
  },
  {
    name: 'OAuth token responses',
    samples: ['oauth_token=a&oauth_token_secret=b%20c&oauth_callback_confirmed=true'],
    shapes: [['oauth_token=a', '&a§=b']],
    async run(body) {
      const send = async (): Promise<HttpResponse> => new HttpResponse(200, { body });
      const urls = { requestTokenUrl: ADDRESS, authorizationUrl: ADDRESS, accessTokenUrl: ADDRESS };
      const flow = createOAuth1Flow({ ...CONSUMER, ...urls, send });
      return flow.getAuthorizationUrl(await flow.getRequestToken());
    },
    isRefusal: isOAuth1Error,
  },
  {
    name: 'Digest challenges',
    samples: [CHALLENGE],
    shapes: [
      ['', 'Digest realm=r, nonce=n,'],
      ['Digest realm=r, nonce=n, qop="', 'a,', '"'],
    ],
    run(text) {
      const header = digestAuthorization({ ...LOGIN, challenge: asHeader(text), method: 'GET', url: ADDRESS });
      assert.doesNotThrow(() => new HttpRequest('GET', '/', { headers: { Authorization: header } }));
    },
    isRefusal: isDigestAuthError,
  },
  {
    name: 'NTLM challenges',
    samples: [NTLM.toString('latin1')],
    shapes: [[NTLM.toString('latin1'), 'a']],
    run: (text) => createNtlmHandshake(LOGIN).authenticate(`NTLM ${Buffer.from(text, 'latin1').toString('base64')}`),
    isRefusal: isNtlmAuthError,
  },
];
