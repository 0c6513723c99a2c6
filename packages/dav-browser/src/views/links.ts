import { type DavContext, type Existing, type LinksPlugin, nameOf, type ShareLink } from '@sabrewing/dav-server';
import type { HttpResponse } from '@sabrewing/http-messages';
import { type Html, html } from '../html.js';
import { icon } from './icons.js';
import { emptyState, formatTime, pageResponse, refreshable, trail } from './layout.js';
import { table } from './row.js';

function linkRow(context: DavContext, link: ShareLink, rootTitle: string): Html {
  const { id, href, kind, upload, hasPassword, created, expires } = link;
  const name = (href === undefined ? link.name : context.pathOf(href)) || rootTitle;
  const label = html`${icon(kind)}<bdi>${name}</bdi>`;
  return html`<tr>
    <th scope="row" class="name">${href === undefined ? html`<a>${label}</a>` : html`<a href="${href}">${label}</a>`}
      ${href === undefined && html`<span class="locked">Closed: you have no access there now</span>`}
      <small>Made ${formatTime(created)}${hasPassword && ', with a password'}</small></th>
    <td class="size">${upload ? 'Uploads' : 'Reading'}</td>
    <td class="date">${expires === undefined ? 'Until revoked' : html`Until ${formatTime(expires)}`}</td>
    <td class="actions"><button class="button danger scripted" data-action="revoke" data-id="${id}" data-name="${name}">Revoke<span class="unseen"> the link to <bdi>${name}</bdi></span></button></td>
  </tr>`;
}

export async function linksPage(
  context: DavContext,
  plugin: LinksPlugin,
  resource: Existing,
  rootTitle: string,
): Promise<HttpResponse> {
  const rows = (await plugin.list(context, resource.address)).map((link) => linkRow(context, link, rootTitle));
  const { start, end } = table('Links', { name: 'To', size: 'For', date: 'Lasts' });
  const none = emptyState(
    'link',
    'You have no links here',
    html`<p class="scripted">Choose Share for a file or folder to make one.</p>`,
  );
  const name = nameOf(resource.address);
  const main = html`<h1>Your links${name && html` to <bdi>${name}</bdi>`}</h1>
    <p class="intro">The address of a link is shown only when it is made.</p>
    ${refreshable(context, resource, html`<div class="card">${rows.length > 0 ? [start, rows, end] : none}</div>`)}`;
  return pageResponse({ title: 'Your links', header: trail(context, resource, rootTitle, 'Links'), main });
}
