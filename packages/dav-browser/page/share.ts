import { request } from './dav.js';
import { showDialog } from './dialog.js';
import { button, copyFrom, element, field, nameIn, quoted } from './dom.js';
import { focusRow, inform, listing, refresh } from './listing.js';

const HOUR = 3_600_000;
const DURATIONS = {
  '1 hour': HOUR,
  '1 day': 24 * HOUR,
  '7 days': 168 * HOUR,
  '30 days': 720 * HOUR,
  'Until I revoke it': '',
};
const KINDS = { read: 'View and download', upload: 'Only upload, and see nothing' };

const post = (href: string, body: object): Promise<Response> =>
  request('POST', href, { headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) });

const choice = (options: [value: string, label: string][]): HTMLSelectElement =>
  element('select', {}, ...options.map(([value, label]) => element('option', { value }, label)));

async function showLink(url: string): Promise<void> {
  const address = element('input', { value: url, readOnly: true });
  const outcome = element('p', { className: 'place', role: 'status' }, 'Copy it now: it cannot be shown again.');
  const copy = async (): Promise<void> => {
    outcome.textContent = (await copyFrom(address)) ? 'Copied.' : 'Copy the selected address yourself.';
  };
  await showDialog({
    title: 'Your link is ready',
    content: [field('Link', address), outcome],
    cancel: 'Close',
    extra: button('Copy', copy, 'primary'),
    onOpen() {
      address.focus();
      address.select();
    },
  });
}

/** `links` has the kinds of link that this user may make there. */
export async function share([href = '']: string[], { links = '' }: DOMStringMap): Promise<void> {
  const { root, title = '' } = listing()?.dataset ?? {};
  const kind = choice(Object.entries(KINDS).filter(([value]) => links.includes(value)));
  const duration = choice(Object.entries(DURATIONS).map(([label, value]) => [String(value), label]));
  duration.value = String(DURATIONS['7 days']);
  const password = element('input', { type: 'password', autocomplete: 'new-password' });
  let url: string | undefined;
  await showDialog({
    title: `Share ${quoted(href === root ? title : nameIn(href))}`,
    content: [
      field('Whoever has the link may', kind),
      field('It lasts', duration),
      field('Password (optional)', password),
      element('p', {}, element('a', { href: `${href}?links` }, 'The links that you have made to it')),
    ],
    confirm: 'Make link',
    async submit() {
      const wishes = {
        upload: kind.value === 'upload',
        duration: Number(duration.value) || undefined,
        password: password.value || undefined,
      };
      ({ url } = await (await post(`${href}?link`, wishes)).json());
    },
  });
  if (url !== undefined) await showLink(url);
}

export async function revoke(_: string[], { id, name = '', root = '/' }: DOMStringMap): Promise<void> {
  const confirmed = await showDialog({
    title: `Revoke the link to ${quoted(name)}?`,
    content: [element('p', {}, 'It stops working at once, for everybody who has it.')],
    confirm: 'Revoke',
    danger: true,
    submit: () => post(`${root}?revoke`, { id }),
  });
  if (!confirmed) return;
  await refresh();
  focusRow('');
  inform('The link is revoked');
}
