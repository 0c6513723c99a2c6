import { HttpHeaders, HttpRequest, type HttpResponse } from '@sabrewing/http-messages';
import type { DavContext, DavPlugin } from '../../core/plugin.js';
import { asRefusal } from '../../core/render-error.js';
import { DavError } from '../../errors.js';
import { hideLinkToken, LINK_FOLDER } from '../../link-urls.js';
import { createDavServer } from '../../server.js';
import { EMPTY_FOLDER, Inbox } from './inbox.js';
import type { PasswordCheck } from './password.js';
import type { Registry } from './registry.js';
import { readingView } from './view.js';
import { linkKey, noSuchLink, rootOf, unlessRefused, type Visit } from './visit.js';

const READING: DavPlugin = { name: 'link', description: 'A link for reading' };

/** The token is in the URL, so no other site, search engine or shared cache may come by it. */
const DISCREET = { 'Referrer-Policy': 'no-referrer', 'X-Robots-Tag': 'noindex, nofollow' };

/** The path of a link's root as clients see it, with no slash at its end. */
export const pathOfLink = (context: DavContext, token: string): string => `${context.href('')}${LINK_FOLDER}/${token}`;

/** What plugins and logs get to see of a visit: where it came from, and neither its token nor its password. */
function discreet(request: HttpRequest): HttpRequest {
  const { method, baseUrl, connection } = request;
  return new HttpRequest(method, hideLinkToken(request.absoluteUrl), { baseUrl, connection });
}

/**
 * Answers the requests to links. Each gets a server of its own, with none of our plugins and with only the link's files
 * as its backend. So no method, property or report, now or later, can tell of anything else.
 */
export class Door {
  readonly #registry: Registry;
  readonly #passwords: PasswordCheck;
  readonly #inbox = new Inbox();

  constructor(registry: Registry, passwords: PasswordCheck) {
    this.#registry = registry;
    this.#passwords = passwords;
  }

  async answer(request: HttpRequest, token: string): Promise<HttpResponse> {
    try {
      const response = await this.#enter(request, token);
      const caching = ['private', response.headers.get('cache-control') ?? 'no-store'].join(', ');
      return response.with({ headers: { ...DISCREET, 'Cache-Control': caching } });
    } catch (error) {
      const refusal = asRefusal(error);
      // Here, since the server would report it with the token.
      if (!refusal || refusal.status >= 500) this.#registry.server.report(error, discreet(request));
      const { status, message, condition, headers } = refusal ?? new DavError(500, 'The server could not answer');
      const all = new HttpHeaders(headers).merge({ ...DISCREET, 'Cache-Control': 'no-store' });
      throw new DavError(status, message, { condition, headers: all });
    }
  }

  async #enter(request: HttpRequest, token: string): Promise<HttpResponse> {
    const registry = this.#registry;
    const { link, user } = (await registry.open(token)) ?? {};
    if (!link) throw noSuchLink();
    const maker = await registry.server
      .open({ user, request: discreet(request).attach(linkKey, link) })
      .catch(unlessRefused);
    const root = maker && (await rootOf(registry, link, maker));
    if (!maker || !root) throw noSuchLink();
    const { password: hash } = link.grant;
    const url = { origin: maker.origin, path: pathOfLink(maker, token) };
    const unlocked = hash && (await this.#passwords.admit(request, { id: link.id, token, hash, url }));
    return unlocked || this.#serve({ registry, link, maker, root }, request, token);
  }

  #serve(visit: Visit, request: HttpRequest, token: string): Promise<HttpResponse> {
    const { server } = this.#registry;
    const { name, upload } = visit.link.grant;
    const publicUrl = visit.maker.origin + pathOfLink(visit.maker, token);
    if (!URL.canParse(publicUrl)) throw new DavError(400, 'The Host header is malformed');
    const own = createDavServer({
      backend: upload ? EMPTY_FOLDER : readingView(visit),
      plugins: [
        ...server.plugins.map((plugin) => plugin.forLink?.({ name, upload })),
        upload ? this.#inbox.plugin(visit) : READING,
      ],
      publicUrl,
      limits: server.limits,
      now: server.now,
      onError: (error) => server.report(error, visit.maker.request),
    });
    // A new one, so that no login that came with it counts.
    const { method, url, headers, body, connection } = request;
    const baseUrl = `${request.baseUrl.replace(/\/?$/, '/')}${LINK_FOLDER}/${token}/`;
    const { signal } = request;
    return own.handle(new HttpRequest(method, url, { headers, body, connection, baseUrl, signal }));
  }
}
