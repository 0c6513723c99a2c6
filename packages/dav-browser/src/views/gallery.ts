import { type DavContext, type Existing, nameOf } from '@sabrewing/dav-server';
import { type Html, html } from '../html.js';
import { icon } from './icons.js';

/** Folders and pictures as tiles. The browser fetches a picture when it comes into view. */
export function gallery(context: DavContext, members: readonly Existing[]): Html {
  const tiles = members.map((member) => {
    const [href, name] = [context.href(member), html`<bdi>${nameOf(member.address)}</bdi>`];
    return member.entry.kind === 'folder'
      ? html`<li data-href="${href}" data-kind="folder" class="name"><a href="${href}?view=gallery"><span>${icon('folder')}</span>${name}<i class="unseen"> (folder)</i></a></li>`
      : html`<li data-href="${href}" data-kind="image" class="name"><a href="${href}"><img src="${href}" alt="" loading="lazy" decoding="async">${name}</a></li>`;
  });
  return html`<ul class="gallery" aria-label="Pictures and folders">${tiles}</ul>`;
}
