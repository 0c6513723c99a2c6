import type { DavContext, Existing } from '@sabrewing/dav-server';
import type { HttpResponse } from '@sabrewing/http-messages';
import { type Collection, type CollectionType, type Home, homesOf } from '../collections.js';
import { type Html, html } from '../html.js';
import { icon } from './icons.js';
import { emptyState, pageResponse, refreshable, trail } from './layout.js';
import { menu, table } from './row.js';

function collectionRow(context: DavContext, type: CollectionType, collection: Collection): Html {
  const { resource, name, owner, mayRename, mayImport, mayDelete } = collection;
  const href = context.href(resource);
  const actions = [
    html`<a href="${href}?export" download="${name}${type.extension}">Export</a>`,
    mayImport &&
      html`<button class="scripted" data-action="import" data-extension="${type.extension}" data-media-type="${type.mediaType}">Import</button>`,
    html`<button class="scripted" data-action="copy-address">Copy the address</button>`,
    mayRename && html`<button class="scripted" data-action="rename-collection">Rename</button>`,
    mayDelete && html`<button class="scripted danger" data-action="delete-collection">Delete</button>`,
  ];
  return html`<tr data-href="${href}" data-name="${name}">
    <th scope="row" class="name"><a>${icon(type.icon)}<bdi>${name}</bdi></a>
      ${owner !== undefined && html`<span class="badge">From <bdi>${owner}</bdi>${!mayImport && ', read-only'}</span>`}
      <small><code>${context.origin + href}</code></small></th>
    <td class="actions">${menu(name, actions)}</td>
  </tr>`;
}

function section(context: DavContext, { type, resource, mayCreate, collections }: Home): Html {
  const { start, end } = table(type.plural, { name: 'Name and address' });
  const rows = collections.map((collection) => collectionRow(context, type, collection));
  const create = html`<button class="button scripted" data-action="new-collection" data-href="${context.href(resource)}" data-noun="${type.noun}" data-namespace="${type.namespace}" data-element="${type.element}">${icon('plus')}New ${type.noun}</button>`;
  return html`<section><div class="heading"><h2>${type.plural}</h2>${mayCreate && create}</div>
    <div class="card">${rows.length > 0 ? [start, rows, end] : emptyState(type.icon, `You have no ${type.noun}`)}</div></section>`;
}

export async function collectionsPage(
  context: DavContext,
  start: Existing,
  title: string,
  rootTitle: string,
): Promise<HttpResponse> {
  const sections = (await homesOf(context, start)).map((home) => section(context, home));
  const main = html`<h1>${title}</h1>
    <p class="intro">Give a phone or a mail program the address <code>${context.origin + context.href('')}</code>, the name <code>${context.user?.name}</code> and your password, and it finds all of these.</p>
    ${refreshable(context, start, sections)}`;
  return pageResponse({ title, header: trail(context, start, rootTitle, title), main });
}
