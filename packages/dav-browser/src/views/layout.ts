import { createHash } from 'node:crypto';
import { type DavContext, nameOf, type Resource } from '@sabrewing/dav-server';
import { HttpResponse } from '@sabrewing/http-messages';
import { script, style } from '#page';
import { collectionsTitle } from '../collections.js';
import { type Content, Html, html } from '../html.js';
import { linksOf } from '../links.js';
import { FAVICON, type IconName, icon, SPRITE } from './icons.js';

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

// By hash, and never 'self': every file that somebody uploads is of this origin too.
const POLICY = [
  "default-src 'none'",
  `script-src ${hashOf(script)}`,
  `style-src ${hashOf(style)}`,
  "img-src 'self' data:",
  "media-src 'self'",
  "frame-src 'self'",
  "connect-src 'self'",
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join('; ');

export interface Page {
  title: string;
  header: Content;
  main: Content;
}

const HEADERS = {
  'Content-Type': 'text/html; charset=utf-8',
  'Content-Security-Policy': POLICY,
  'X-Content-Type-Options': 'nosniff',
  // The URL of a share link is a secret.
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-store',
  Vary: 'Accept',
};
const CLOSING = '</main>\n</body>\n</html>';

function opening({ title, header }: Omit<Page, 'main'>): string {
  return html`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta name="color-scheme" content="light dark">
      <title>${title}</title>
      <link rel="icon" href="${FAVICON}">
      <style>${new Html(style)}</style>
      <script>${new Html(script)}</script>
    </head>
    <body>
      ${SPRITE}
      <header>${header}</header>
      <main>`.markup;
}

export function pageResponse(page: Page): HttpResponse {
  return new HttpResponse(200, { headers: HEADERS, body: opening(page) + html`${page.main}`.markup + CLOSING });
}

/** A page that the browser shows piece by piece. */
export function streamedPage(page: Omit<Page, 'main'>, main: AsyncIterable<Html>): HttpResponse {
  async function* pieces(): AsyncGenerator<string> {
    yield opening(page);
    for await (const { markup } of main) yield markup;
    yield CLOSING;
  }
  // nginx would hold the pieces back.
  return new HttpResponse(200, { headers: { ...HEADERS, 'X-Accel-Buffering': 'no' }, body: pieces() });
}

/** The part of a page that the script loads again after a change. */
export function refreshable(context: DavContext, resource: Resource, content: Content, attributes?: Content): Html {
  return html`<div id="listing" tabindex="-1" data-href="${context.href(resource)}" data-root="${context.href('')}"${attributes}>${content}</div>`;
}

export function emptyState(picture: IconName, heading: Content, ...lines: Content[]): Html {
  return html`<div class="empty">${icon(picture)}<h2>${heading}</h2>${lines}</div>`;
}

export const count = (number: number): string => number.toLocaleString('en');

/** Whether this visitor was let in without a login, and could give one. */
export function mayLogIn({ user, server }: DavContext): boolean {
  return !user && server.plugin('auth') !== undefined;
}

/** The way from the root to a resource, and who is logged in. With `view`, the resource is a link and that is last. */
export function trail(context: DavContext, resource: Resource, rootTitle: string, view?: string): Html {
  const names = resource.address === '' ? [] : resource.address.split('/');
  const crumbs = ['', ...names.map((_, index) => names.slice(0, index + 1).join('/'))].map((path) => {
    const label = html`<bdi>${nameOf(path) || rootTitle}</bdi>`;
    if (path !== resource.address) return html`<li><a href="${context.href(path)}${path && '/'}">${label}</a></li>`;
    return view
      ? html`<li><a href="${context.href(resource)}">${label}</a></li>`
      : html`<li aria-current="page">${label}</li>`;
  });
  // At the root, because a browser goes on sending a login only at and below the folder that asked for it.
  const login = mayLogIn(context) && html`<p class="user"><a href="${context.href('')}?login">Log in</a></p>`;
  const collections = collectionsTitle(context);
  const places = [
    collections && html`<a href="${context.href('')}?collections">${collections}</a>`,
    linksOf(context) && html`<a href="${context.href('')}?links">Links</a>`,
  ];
  return html`<nav aria-label="Path"><ol>${crumbs}${view && html`<li aria-current="page">${view}</li>`}</ol></nav>
    ${places.some(Boolean) && html`<nav class="places" aria-label="Yours">${places}</nav>`}
    ${context.user ? html`<p class="user"><span class="unseen">Logged in as </span><bdi>${context.user.name}</bdi></p>` : login}`;
}

const UNITS = ['B', 'kB', 'MB', 'GB', 'TB', 'PB'];

export function formatSize(bytes: number): string {
  let [value, unit] = [bytes, 0];
  while (value >= 999.5 && unit < UNITS.length - 1) [value, unit] = [value / 1000, unit + 1];
  return `${value.toFixed(unit > 0 && value < 9.95 ? 1 : 0)} ${UNITS[unit]}`;
}

const FIRST_TIME = Date.parse('0001-01-01T00:00:00Z');

/** In UTC. The page's script turns it into the reader's own time. */
export function formatTime(time: number): Html {
  const iso = new Date(Math.min(Math.max(time || 0, FIRST_TIME), Date.UTC(9999, 0))).toISOString();
  return html`<time datetime="${iso}">${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC</time>`;
}
