import { parseXml, Refusal, request, sendXml } from './dav.js';
import { showDialog } from './dialog.js';
import { copyFrom, element, field, quoted, randomHex } from './dom.js';
import { focusRow, inform, refresh, rowOf } from './listing.js';

const escaped = (text: string): string => text.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const nameProperty = (name: string): string => `<displayname>${escaped(name)}</displayname>`;

/** `apply` gives the collection's href. Its name is a property, so it may hold anything, and its URL never changes. */
async function withName(
  title: string,
  confirm: string,
  value: string,
  apply: (name: string) => Promise<string>,
): Promise<void> {
  const input = element('input', { value, required: true, autofocus: true, autocomplete: 'off', pattern: '.*\\S.*' });
  let href: string | undefined;
  const submit = async (): Promise<void> => {
    href = await apply(input.value.trim());
  };
  await showDialog({ title, confirm, content: [field('Name', input)], submit, onOpen: () => input.select() });
  if (href === undefined) return;
  await refresh();
  focusRow(href);
}

export function newCollection([home = '']: string[], { noun, namespace, element: type }: DOMStringMap): Promise<void> {
  return withName(`New ${noun}`, 'Create', '', async (name) => {
    const words =
      name
        .normalize('NFD')
        .replace(/\p{Diacritic}/gu, '')
        .toLowerCase()
        .match(/[a-z\d]+/g) ?? [];
    const href = `${home}${[...words.slice(0, 4), randomHex(3)].join('-').slice(-64)}/`;
    const properties = `<resourcetype><collection/><${type} xmlns="${namespace}"/></resourcetype>${nameProperty(name)}`;
    await sendXml('MKCOL', href, `<mkcol xmlns="DAV:"><set><prop>${properties}</prop></set></mkcol>`);
    return href;
  });
}

export function renameCollection([href = '']: string[], { name: old = '' }: DOMStringMap): Promise<void> {
  return withName(`Rename ${quoted(old)}`, 'Rename', old, async (name) => {
    const body = `<propertyupdate xmlns="DAV:"><set><prop>${nameProperty(name)}</prop></set></propertyupdate>`;
    const answer = parseXml(await (await sendXml('PROPPATCH', href, body)).text());
    const status = Number(answer.getElementsByTagNameNS('DAV:', 'status')[0]?.textContent?.split(' ')[1] ?? 200);
    if (status >= 300) throw new Refusal(status);
    return href;
  });
}

export async function deleteCollection([href = '']: string[], { name = '' }: DOMStringMap): Promise<void> {
  const content = [element('p', {}, 'Everything in it is deleted too, also on the devices that sync with it.')];
  const submit = (): Promise<Response> => request('DELETE', href);
  if (!(await showDialog({ title: `Delete ${quoted(name)}?`, content, confirm: 'Delete', danger: true, submit })))
    return;
  await refresh();
  focusRow('');
}

export async function copyAddress([href = '']: string[]): Promise<void> {
  const address = rowOf(href)?.querySelector('code');
  if (address) inform((await copyFrom(address)) ? 'The address is copied' : 'Copy the selected address yourself');
}
