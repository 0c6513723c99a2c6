import { type Existing, type MethodContext, nameOf, parentOf } from '@sabrewing/dav-server';
import type { HttpResponse } from '@sabrewing/http-messages';
import { allProperties, lockHolders } from '../facts.js';
import { type Content, type Html, html } from '../html.js';
import { formatSize, formatTime, pageResponse, trail } from './layout.js';

function section(title: string, rows: readonly (readonly [Content, Content] | false)[], intro?: Content): Html {
  const items = rows.map((pair) => pair && html`<div><dt>${pair[0]}</dt><dd>${pair[1]}</dd></div>`);
  return html`<section><h2>${title}</h2>${intro}<dl class="card">${items}</dl></section>`;
}

function propertyName(clark: string): Html {
  const end = clark.lastIndexOf('}');
  return html`<bdi>${clark.slice(end + 1)}</bdi><small>${clark.slice(1, end)}</small>`;
}

function mounting(url: string): Html {
  const code = (text: string): Html => html`<code>${text}</code>`;
  const secure = url.startsWith('https:');
  return section(
    'Use it as a drive',
    [
      [
        'Windows',
        html`In Explorer, choose <b>This PC → Map network drive</b> and enter ${code(url)}${!secure && html`<small>Without HTTPS, Windows logs in only with Digest.</small>`}`,
      ],
      ['macOS', html`In Finder, choose <b>Go → Connect to Server</b> and enter ${code(url)}`],
      ['GNOME', html`In Files, enter ${code(url.replace(/^http/, 'dav'))}`],
      ['KDE', html`In Dolphin, enter ${code(url.replace(/^http/, 'webdav'))}`],
      ['Linux shell', code(`sudo mount -t davfs '${url}' /mnt`)],
      ['rclone', code(`rclone config create files webdav url="${url}" vendor=owncloud`)],
    ],
    html`<p class="intro">This share speaks WebDAV, so other programs can open it too.</p>`,
  );
}

async function accessTo({ tree }: MethodContext, resource: Existing): Promise<string> {
  if (resource.concealed) return 'Add only';
  return (await tree.can('write', resource)) ? 'Read and write' : 'Read only';
}

export async function detailsPage(
  context: MethodContext,
  resource: Existing,
  rootTitle: string,
): Promise<HttpResponse> {
  const { entry, address } = resource;
  const name = nameOf(address) || rootTitle;
  const file = entry.kind === 'file';
  const [holders = []] = await lockHolders(context, [resource]);
  const properties = await allProperties(context, resource);
  const folderHref = file ? context.href(parentOf(address)).replace(/\/?$/, '/') : context.href(resource);
  const main = html`<h1><bdi>${name}</bdi></h1>
    ${section(file ? 'File' : 'Folder', [
      ['Address', html`<a href="${context.href(resource)}">${context.origin + context.href(resource)}</a>`],
      file && ['Size', `${formatSize(entry.size)} (${entry.size.toLocaleString('en')} bytes)`],
      !resource.concealed && ['Modified', formatTime(entry.modified)],
      ['Your access', await accessTo(context, resource)],
      holders.length > 0 && ['Locked by', html`<bdi>${holders.join(', ')}</bdi>`],
    ])}
    ${mounting(context.origin + folderHref)}
    ${section(
      'Properties',
      properties.map(([property, value]) => [propertyName(property), html`<bdi>${value || '–'}</bdi>`]),
    )}
    ${section(
      'Server plugins',
      context.server.plugins.map((plugin) => [plugin.name, plugin.description ?? '–']),
    )}`;
  return pageResponse({ title: `Details of ${name}`, header: trail(context, resource, rootTitle, 'Details'), main });
}
