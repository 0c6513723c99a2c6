import { type DavContext, type Existing, nameOf } from '@sabrewing/dav-server';
import { guessContentType } from '@sabrewing/http-messages';
import { type Html, html } from '../html.js';
import { icon } from './icons.js';
import { formatSize, formatTime } from './layout.js';

const IMAGE = /^image\/(?:png|jpeg|gif|webp|avif|bmp|svg\+xml|x-icon|vnd\.microsoft\.icon)$/;
const TEXT = /^text\/|^application\/(?:.+\+)?(?:json|xml|javascript|toml|sql|x-sh)$/;
/** Source and settings that the table of media types lacks, or takes for something else. */
const TEXT_NAME = /\.(?:tsx?|py|rb|go|rs|php|ini|cfg|env|diff|patch)$|^(?:readme|license|makefile|dockerfile)$/i;

function kindOf({ address, entry }: Existing): 'folder' | 'image' | 'text' | 'file' {
  if (entry.kind === 'folder') return 'folder';
  const type = entry.contentType ?? guessContentType(address) ?? '';
  if (IMAGE.test(type)) return 'image';
  return TEXT.test(type) || TEXT_NAME.test(nameOf(address)) ? 'text' : 'file';
}

export interface RowFacts {
  holders: readonly string[];
  /** Whether this user may take it away, and whether they may also put something in its folder. */
  removable: boolean;
  renamable: boolean;
  /** Whether the table has a column for selecting. */
  selectable: boolean;
}

export function row(
  context: DavContext,
  resource: Existing,
  { holders, removable, renamable, selectable }: RowFacts,
): Html {
  const { entry } = resource;
  const [href, name, kind] = [context.href(resource), nameOf(resource.address), kindOf(resource)];
  const folder = kind === 'folder';
  const checkbox = removable && html`<label><input type="checkbox" aria-label="Select ${name}"></label>`;
  return html`<tr data-href="${href}" data-kind="${kind}">
    ${selectable && html`<td class="select scripted">${checkbox}</td>`}
    <th scope="row" class="name">
      <a href="${href}">${icon(kind)}<bdi>${name}</bdi>${folder && html`<span class="unseen"> (folder)</span>`}</a>
      ${holders.length > 0 && html`<span class="locked">${icon('lock')}<span>Locked by <bdi>${holders.join(', ')}</bdi></span></span>`}
    </th>
    <td class="size">${!folder && formatSize(entry.size)}</td>
    <td class="date">${!resource.concealed && formatTime(entry.modified)}</td>
    <td class="actions"><details class="menu" name="menu"><summary aria-label="Actions for ${name}">${icon('more')}</summary><div>
      ${folder ? !resource.concealed && html`<a href="${href}?zip">Download as zip</a>` : html`<a href="${href}" download="${name}">Download</a>`}
      <a href="${href}?details">Details</a>
      ${renamable && html`<button class="scripted" data-action="rename">Rename</button>`}
      ${removable && html`<button class="scripted" data-action="move">Move</button><button class="scripted danger" data-action="delete">Delete</button>`}
    </div></details></td>
  </tr>`;
}
