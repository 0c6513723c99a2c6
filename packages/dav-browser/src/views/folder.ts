import { type Existing, isWithin, joinPath, type MethodContext, nameOf, type Operation } from '@sabrewing/dav-server';
import type { HttpResponse } from '@sabrewing/http-messages';
import { Query } from '@sabrewing/http-utils';
import { lockHolders, quotaOf } from '../facts.js';
import { type Html, html } from '../html.js';
import { type Column, type Listing, PAGE_SIZE, queryOf, readListing, type View } from '../listing.js';
import { gallery } from './gallery.js';
import { icon } from './icons.js';
import { count, emptyState, formatSize, pageResponse, refreshable, trail } from './layout.js';
import { row } from './row.js';
import { toolbar } from './toolbar.js';

function heading(href: string, view: View, column: Column, label: string): Html {
  const active = view.sort === column;
  // The largest and the newest are what people look for first.
  const descending = active ? !view.descending : column !== 'name';
  const order = active && html` aria-sort="${view.descending ? 'descending' : 'ascending'}"`;
  const link = href + queryOf({ ...view, sort: column, descending, page: 1 });
  return html`<th scope="col" class="${column}"${order}><a href="${link}">${label}${active && icon(view.descending ? 'down' : 'up')}</a></th>`;
}

function pager(href: string, { view, matching }: Listing): Html | false {
  const pages = Math.ceil(matching / PAGE_SIZE);
  const step = (page: number, rel: string, label: string): Html | false =>
    page >= 1 &&
    page <= pages &&
    html`<a class="button" rel="${rel}" href="${href + queryOf({ ...view, page })}">${label}</a>`;
  return (
    pages > 1 &&
    html`<nav class="pager" aria-label="Pages">${step(view.page - 1, 'prev', 'Previous')}<span>Page ${view.page} of ${pages}</span>${step(view.page + 1, 'next', 'Next')}</nav>`
  );
}

function nothingToShow(href: string, { view, total }: Listing, writable: boolean, box: boolean): Html {
  const invitation = writable && html`<p class="scripted">Drop files or folders here, or choose Upload.</p>`;
  if (total === 0 && box) {
    const terms = html`<p>What is put here is not shown to you, and cannot be replaced or taken back.</p>`;
    const needs = writable && html`<p class="unscripted">Uploading from this page needs JavaScript.</p>`;
    return emptyState('upload', 'This is a drop box', terms, invitation, needs);
  }
  if (total === 0) return emptyState('folder', 'This folder is empty', invitation);
  const everything = html`<p><a href="${href + queryOf({ ...view, filter: '', gallery: false })}">Show everything</a></p>`;
  if (view.filter === '') return emptyState('image', 'There are no pictures here', everything);
  return emptyState('search', html`No name holds “<bdi>${view.filter}</bdi>”`, everything);
}

async function table(context: MethodContext, href: string, { rows, view }: Listing, writable: boolean): Promise<Html> {
  const holders = await lockHolders(context, rows);
  // A link is deleted itself, whatever it leads to.
  const removable = await Promise.all(
    rows.map(({ address, entry }) => context.tree.can('delete', { address, path: entry.path })),
  );
  const selectable = removable.includes(true);
  const lines = await Promise.all(
    rows.map((resource, index) => {
      const may = removable[index] ?? false;
      return row(context, resource, {
        holders: holders[index] ?? [],
        removable: may,
        renamable: may && writable,
        selectable,
      });
    }),
  );
  return html`<table class="files" aria-label="Files and folders">
    <thead><tr>
      ${selectable && html`<td class="select scripted"><label><input type="checkbox" aria-label="Select all"></label></td>`}
      ${heading(href, view, 'name', 'Name')}${heading(href, view, 'size', 'Size')}${heading(href, view, 'date', 'Modified')}
      <th scope="col" class="actions"><span class="unseen">Actions</span></th>
    </tr></thead>
    <tbody>${lines}</tbody>
  </table>`;
}

function tally({ matching, total }: Listing): string {
  return `${matching === total ? '' : `${count(matching)} of `}${count(total)} ${total === 1 ? 'item' : 'items'}`;
}

export async function folderPage(context: MethodContext, folder: Existing, rootTitle: string): Promise<HttpResponse> {
  const href = context.href(folder);
  const name = nameOf(folder.address) || rootTitle;
  const listing = await readListing(context);
  const { view } = listing;
  const may = (operation: Operation): Promise<boolean> =>
    context.tree.can(operation, { address: joinPath(folder.address, 'new'), path: joinPath(folder.path, 'new') });
  const mayAdd = await may('create');
  // A plugin's folders take only what it knows, and have a page of their own for that.
  const isPlain = !context.server.plugins.some(({ folders }) => folders?.some((top) => isWithin(folder.path, top)));
  const writable = mayAdd && isPlain;
  const quota = await quotaOf(context, folder);
  const space =
    quota &&
    html`<p class="quota"><progress aria-label="Storage used" max="${quota.used + quota.available || 1}" value="${quota.used}"></progress>
      ${formatSize(quota.used)} used, ${formatSize(quota.available)} free</p>`;

  const box = folder.concealed === true;
  const badge = mayAdd ? box && 'Add only' : 'Read-only';
  const members =
    listing.rows.length === 0
      ? nothingToShow(href, listing, writable, box)
      : view.gallery
        ? gallery(context, listing.rows)
        : await table(context, href, listing, writable);
  const deeper =
    view.filter &&
    html`<p class="deeper"><a href="${href}?${new Query({ search: view.filter }).toString()}">Search all folders below for “<bdi>${view.filter}</bdi>”</a></p>`;
  // An upload in pieces fills a file of its own, and renames that.
  const resumable =
    writable && !box && context.server.plugin('partial-update') && (await may('write')) && (await may('delete'));
  const content = html`${deeper}<div class="card">${members}</div>
    ${pager(href, listing)}
    <div class="summary"><p id="tally">${!box && tally(listing)}</p>${space}</div>`;
  const attributes = html` data-title="${rootTitle}"${writable && html` data-writable`}${box && html` data-drop-box`}${resumable && html` data-resumable`}`;
  const title = html`<h1><bdi>${name}</bdi>${badge && html` <span class="badge">${badge}</span>`}</h1>`;
  const main = html`${await toolbar(context, folder, listing, writable, title)}
    ${refreshable(context, folder, content, attributes)}`;
  return pageResponse({
    title: name === rootTitle ? name : `${name} – ${rootTitle}`,
    header: trail(context, folder, rootTitle),
    main,
  });
}
