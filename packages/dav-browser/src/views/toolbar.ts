import type { DavContext, Existing } from '@sabrewing/dav-server';
import { hasHistory } from '../history.js';
import { type Html, html } from '../html.js';
import { isVisit, linkKinds } from '../links.js';
import { type Listing, queryOf } from '../listing.js';
import { type IconName, icon } from './icons.js';

/** On a narrow screen, only its icon shows. */
const brief = (href: string, picture: IconName, label: string, title: string): Html =>
  html`<a class="button brief" href="${href}" title="${title}">${icon(picture)}<span>${label}</span></a>`;

/** A folder's heading, and what this user can do with the folder. */
export async function toolbar(
  context: DavContext,
  folder: Existing,
  { view, total, hasPictures }: Listing,
  writable: boolean,
  heading: Html,
): Promise<Html> {
  const href = context.href(folder);
  const box = folder.concealed === true;
  // An upload link has no folders to go into, and nothing to tell.
  const bare = box && isVisit(context);
  const links = await linkKinds(context, folder);
  const other = href + queryOf({ ...view, gallery: !view.gallery, page: 1 });
  return html`<div class="heading" data-href="${href}">${heading}
    <div class="tools">
      ${view.gallery ? brief(other, 'list', 'List', 'Show as a list') : hasPictures && brief(other, 'image', 'Gallery', 'Show the pictures')}
      ${links && html`<button class="button brief scripted" data-action="share" data-links="${links}" title="Share this folder">${icon('link')}<span>Share</span></button>`}
      ${!box && brief(`${href}?zip`, 'download', 'Download', 'Download as zip')}
      ${hasHistory(context, folder) && brief(`${href}?deleted`, 'history', 'Deleted', 'What was deleted here')}
      ${!bare && brief(`${href}?details`, 'info', 'Details', 'Details, and how to connect')}
    </div>
  </div>
  <div class="toolbar">
    ${
      !(box && total === 0) &&
      html`<form role="search" action="${href}">
        ${icon('search')}<input type="search" name="q" value="${view.filter}" placeholder="Filter or search" aria-label="Filter this folder">
        ${view.sort !== 'name' && html`<input type="hidden" name="sort" value="${view.sort}">`}
        ${view.descending && html`<input type="hidden" name="order" value="desc">`}
        ${view.gallery && html`<input type="hidden" name="view" value="gallery">`}
      </form>`
    }
    ${
      writable &&
      html`<details class="menu scripted" name="menu"><summary class="button primary">${icon('upload')}Upload</summary><div>
          <button data-action="upload-files">Files…</button><button data-action="upload-folder">A folder…</button>
        </div></details>
        ${!bare && html`<button class="button scripted" data-action="new-folder">${icon('plus')}New folder</button>`}`
    }
  </div>`;
}
