import { type Existing, joinPath, type MethodContext, nameOf } from '@sabrewing/dav-server';
import type { HttpResponse } from '@sabrewing/http-messages';
import { lockHolders, quotaOf } from '../facts.js';
import { type Html, html } from '../html.js';
import { type Column, type Listing, PAGE_SIZE, queryOf, readListing, type View } from '../listing.js';
import { icon } from './icons.js';
import { formatSize, pageResponse, trail } from './layout.js';
import { row } from './row.js';

const count = (number: number): string => number.toLocaleString('en');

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

function dropBoxState(writable: boolean): Html {
  return html`<div class="empty">${icon('upload')}<h2>This is a drop box</h2>
    <p>What is put here is not shown to you, and cannot be replaced or taken back.</p>
    ${writable && html`<p class="scripted">Drop files or folders here, or choose Upload.</p>`}</div>`;
}

function emptyState(href: string, { view, total }: Listing, writable: boolean): Html {
  if (total > 0) {
    return html`<div class="empty">${icon('search')}<h2>No name holds “<bdi>${view.filter}</bdi>”</h2>
      <p><a href="${href + queryOf({ ...view, filter: '' })}">Show everything</a></p></div>`;
  }
  return html`<div class="empty">${icon('folder')}<h2>This folder is empty</h2>
    ${writable && html`<p class="scripted">Drop files or folders here, or choose Upload.</p>`}</div>`;
}

async function table(context: MethodContext, href: string, { rows, view }: Listing, writable: boolean): Promise<Html> {
  const holders = await lockHolders(context, rows);
  // A link is deleted itself, whatever it leads to.
  const removable = await Promise.all(
    rows.map(({ address, entry }) => context.tree.can('delete', { address, path: entry.path })),
  );
  const selectable = removable.includes(true);
  const lines = rows.map((resource, index) => {
    const may = removable[index] ?? false;
    return row(context, resource, {
      holders: holders[index] ?? [],
      removable: may,
      renamable: may && writable,
      selectable,
    });
  });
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
  const writable = await context.tree.can('create', {
    address: joinPath(folder.address, 'new'),
    path: joinPath(folder.path, 'new'),
  });
  const quota = await quotaOf(context, folder);
  const space =
    quota &&
    html`<p class="quota"><progress aria-label="Storage used" max="${quota.used + quota.available || 1}" value="${quota.used}"></progress>
      ${formatSize(quota.used)} used, ${formatSize(quota.available)} free</p>`;

  const box = folder.concealed;
  const badge = writable ? box && 'Add only' : 'Read-only';
  const empty = box && listing.total === 0 ? dropBoxState(writable) : emptyState(href, listing, writable);
  const main = html`<h1><bdi>${name}</bdi>${badge && html` <span class="badge">${badge}</span>`}</h1>
    <div class="toolbar">
      <form role="search" action="${href}">
        ${icon('search')}<input type="search" name="q" value="${view.filter}" placeholder="Filter this folder" aria-label="Filter this folder">
        ${view.sort !== 'name' && html`<input type="hidden" name="sort" value="${view.sort}">`}
        ${view.descending && html`<input type="hidden" name="order" value="desc">`}
      </form>
      ${
        writable &&
        html`<details class="menu scripted" name="menu"><summary class="button primary">${icon('upload')}Upload</summary><div>
            <button data-action="upload-files">Files…</button><button data-action="upload-folder">A folder…</button>
          </div></details>
          <button class="button scripted" data-action="new-folder">${icon('plus')}New folder</button>`
      }
      ${!box && html`<a class="button brief" href="${href}?zip" title="Download as zip">${icon('download')}<span>Download</span></a>`}
      <a class="button brief" href="${href}?details" title="Details, and how to connect">${icon('info')}<span>Details</span></a>
    </div>
    <div id="listing" tabindex="-1" data-href="${href}" data-root="${context.href('')}" data-title="${rootTitle}"${writable && html` data-writable`}${box && html` data-drop-box`}>
      <div class="card">${listing.rows.length > 0 ? await table(context, href, listing, writable) : empty}</div>
      ${pager(href, listing)}
      <div class="summary"><p id="tally">${!box && tally(listing)}</p>${space}</div>
    </div>`;
  return pageResponse({
    title: name === rootTitle ? name : `${name} – ${rootTitle}`,
    header: trail(context, folder, rootTitle),
    main,
  });
}
