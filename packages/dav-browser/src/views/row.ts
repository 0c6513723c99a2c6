import { type DavContext, type Existing, nameOf } from '@sabrewing/dav-server';
import { hasHistory, mirrorOf } from '../history.js';
import { type Content, type Html, html } from '../html.js';
import { isUnfinished, kindOf } from '../kinds.js';
import { linkKinds } from '../links.js';
import { icon } from './icons.js';
import { formatSize, formatTime } from './layout.js';

export interface RowFacts {
  holders?: readonly string[];
  /** Whether this user may take it away, and whether they may also put something in its folder. */
  removable?: boolean;
  renamable?: boolean;
  /** Whether the table has a column for selecting. */
  selectable?: boolean;
  /** Goes under the name. */
  note?: Content;
}

export function menu(name: string, items: Content): Html {
  return html`<details class="menu" name="menu"><summary aria-label="Actions for ${name}">${icon('more')}</summary><div>${items}</div></details>`;
}

/** A table whose last column holds controls. */
export function table(label: string, columns: Readonly<Record<string, string>>): { start: Html; end: Html } {
  const headings = Object.entries(columns).map(
    ([look, text]) => html`<th scope="col" class="${look}"><span>${text}</span></th>`,
  );
  return {
    start: html`<table class="files" aria-label="${label}"><thead><tr>${headings}<th scope="col" class="actions"><span class="unseen">Actions</span></th></tr></thead><tbody>`,
    end: html`</tbody></table>`,
  };
}

export async function row(context: DavContext, resource: Existing, facts: RowFacts): Promise<Html> {
  const { holders = [], removable, renamable, selectable, note } = facts;
  const { entry } = resource;
  const [href, name, kind] = [context.href(resource), nameOf(resource.address), kindOf(resource)];
  const folder = kind === 'folder';
  const checkbox = removable && html`<label><input type="checkbox" aria-label="Select ${name}"></label>`;
  const editable = kind === 'text' && holders.length === 0 && (await context.tree.can('write', resource));
  const [kept, links] = [hasHistory(context, resource), await linkKinds(context, resource)];
  const actions = [
    folder
      ? !resource.concealed && html`<a href="${href}?zip">Download as zip</a>`
      : html`<a href="${href}" download="${name}">Download</a>`,
    editable && html`<button class="scripted" data-action="edit">Edit</button>`,
    links && html`<button class="scripted" data-action="share" data-links="${links}">Share</button>`,
    kept && !folder && html`<a href="${href}?versions">Versions</a>`,
    html`<a href="${href}?details">Details</a>`,
    renamable && html`<button class="scripted" data-action="rename">Rename</button>`,
    removable &&
      html`<button class="scripted" data-action="move">Move</button><button class="scripted danger" data-action="delete">Delete</button>`,
  ];
  const history = kept && removable && html` data-history="${context.href(mirrorOf(entry.path))}"`;
  return html`<tr data-href="${href}" data-kind="${kind}"${editable && html` data-editable`}${history}>
    ${selectable && html`<td class="select scripted">${checkbox}</td>`}
    <th scope="row" class="name">
      <a href="${href}">${icon(kind)}<bdi>${name}</bdi>${folder && html`<span class="unseen"> (folder)</span>`}</a>
      ${holders.length > 0 && html`<span class="locked">${icon('lock')}<span>Locked by <bdi>${holders.join(', ')}</bdi></span></span>`}
      ${isUnfinished(resource) && html`<span class="locked">Unfinished upload</span>`}
      ${note && html`<small>${note}</small>`}
    </th>
    <td class="size">${!folder && formatSize(entry.size)}</td>
    <td class="date">${!resource.concealed && formatTime(entry.modified)}</td>
    <td class="actions">${menu(name, actions)}</td>
  </tr>`;
}
