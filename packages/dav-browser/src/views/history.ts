import { type DavContext, type Existing, nameOf } from '@sabrewing/dav-server';
import type { HttpResponse } from '@sabrewing/http-messages';
import { deletedIn, type Version, versionsOf } from '../history.js';
import { type Content, type Html, html } from '../html.js';
import { kindOf } from '../kinds.js';
import { PAGE_SIZE } from '../listing.js';
import { icon } from './icons.js';
import { emptyState, formatSize, formatTime, pageResponse, refreshable, trail } from './layout.js';
import { table } from './row.js';

/** `replaces` tells a version of a file that is there from something deleted. */
async function versionRow(context: DavContext, version: Version, replaces: boolean): Promise<Html> {
  const { resource, original, time, user } = version;
  const [href, name, kind] = [context.href(resource), nameOf(original), kindOf(resource)];
  const restorable = await context.tree.can(replaces ? 'write' : 'create', { address: original, path: original });
  const restore = html`<button class="button scripted" data-action="${replaces ? 'restore-version' : 'restore-deleted'}" data-original="${context.href(original)}">Restore<span class="unseen"> <bdi>${name}</bdi> as of ${formatTime(time)}</span></button>`;
  return html`<tr data-href="${href}" data-kind="${kind}">
    <th scope="row" class="name"><a href="${href}">${icon(kind)}<bdi>${name}</bdi>${kind === 'folder' && html`<span class="unseen"> (folder)</span>`}</a>
      ${user !== undefined && html`<small>${replaces ? 'Replaced' : 'Deleted'} by <bdi>${user}</bdi></small>`}</th>
    <td class="size">${kind !== 'folder' && formatSize(resource.entry.size)}</td>
    <td class="date">${formatTime(time)}</td>
    <td class="actions">${restorable && restore}</td>
  </tr>`;
}

async function list(
  context: DavContext,
  versions: Version[],
  replaces: boolean,
  none: Html,
  isCut: boolean,
): Promise<Content> {
  const columns = { name: 'Name', size: 'Size', date: replaces ? 'Replaced' : 'Deleted' };
  const { start, end } = table(replaces ? 'Versions' : 'Deleted files', columns);
  const rows = await Promise.all(versions.slice(0, PAGE_SIZE).map((version) => versionRow(context, version, replaces)));
  const rest =
    (isCut || versions.length > PAGE_SIZE) &&
    html`<div class="summary"><p>There are more in <a href="${context.href('.sabrewing-history')}/">the whole history</a>.</p></div>`;
  return html`<div class="card">${rows.length > 0 ? [start, rows, end] : none}</div>${rest}`;
}

export async function versionsPage(context: DavContext, file: Existing, rootTitle: string): Promise<HttpResponse> {
  const name = nameOf(file.address);
  const none = emptyState('history', 'There is no earlier version');
  const versions = await list(context, await versionsOf(context, file, PAGE_SIZE + 1), true, none, false);
  const now = html`<p class="intro">It now has ${formatSize(file.entry.size)}, from ${formatTime(file.entry.modified)}. A restore keeps that as a version too.</p>`;
  const main = html`<h1>Versions of <bdi>${name}</bdi></h1>${refreshable(context, file, [now, versions])}`;
  return pageResponse({ title: `Versions of ${name}`, header: trail(context, file, rootTitle, 'Versions'), main });
}

export async function deletedPage(context: DavContext, folder: Existing, rootTitle: string): Promise<HttpResponse> {
  const name = nameOf(folder.address) || rootTitle;
  const { versions, complete } = await deletedIn(context, folder);
  const none = emptyState('history', 'Nothing deleted is kept of this folder');
  const main = html`<h1>Deleted from <bdi>${name}</bdi></h1>
    <p class="intro">What was deleted in a folder further down shows there.</p>
    ${refreshable(context, folder, await list(context, versions, false, none, !complete))}`;
  return pageResponse({ title: `Deleted from ${name}`, header: trail(context, folder, rootTitle, 'Deleted'), main });
}
