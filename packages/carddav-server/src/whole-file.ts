import { createHash } from 'node:crypto';
import {
  type Component,
  createLine,
  faultOf,
  formatComponent,
  type ImportPiece,
  type Item,
  lineOf,
  parseComponents,
  unescapeText,
} from '@sabrewing/dav-server/collections';
import { type Card, failed, uidOf, versionOf } from './card.js';
import { fromVersion21, withoutQuotedPrintable } from './version-21.js';

/** With its escapes. A phone exports a number that was saved without a name as just that. */
function nameOf(card: Component): string {
  const value = (name: string): string => lineOf(card, name)?.value.trim() ?? '';
  const [family, given, middle] = value('N').split(/(?<!\\);/);
  const personal = [given, middle, family].filter(Boolean).join(' ');
  return value('FN') || personal || value('ORG').split(/(?<!\\);/)[0] || value('EMAIL') || value('TEL');
}

/** Adds what a server needs and exports leave out. The UID is the same each time, so a second import adds nothing. */
function completed(card: Component): Component {
  const lines = card.lines.filter(({ name, value }) => name !== 'VERSION' && (name !== 'UID' || value.trim() !== ''));
  const version = versionOf(card) ?? '3.0';
  const lasting = (): string => formatComponent({ ...card, lines: lines.filter(({ name }) => name !== 'REV') });
  if (uidOf(card) === '')
    lines.push(createLine('UID', createHash('sha256').update(lasting()).digest('hex').slice(0, 32)));
  if (!lineOf(card, 'FN')) lines.push(createLine('FN', nameOf(card)));
  if (!lineOf(card, 'N') && version === '3.0') lines.push(createLine('N', ';;;;'));
  return { ...card, lines: [createLine('VERSION', version), ...lines] };
}

/** An exported address book as its cards, each of version 3.0 or 4.0. */
export function* splitCards(text: string): Generator<ImportPiece> {
  const file = parseComponents(text);
  if (!file.children.some(({ name }) => name === 'VCARD'))
    throw failed('valid-address-data', 'The file holds no vCard, which starts with BEGIN:VCARD');
  if (file.fault) yield { label: 'The file', fault: `It is damaged, and cards may be missing: ${file.fault}` };
  for (const written of file.children) {
    const card = (versionOf(written) ?? '2.1') === '2.1' ? fromVersion21(written) : withoutQuotedPrintable(written);
    const name = unescapeText(nameOf(card)).slice(0, 80);
    const label = `${name ? JSON.stringify(name) : card.name} (line ${card.at})`;
    const fault = card.name === 'VCARD' ? faultOf(written) : 'it does not start with BEGIN:VCARD';
    yield fault
      ? { label, fault: `It is not a valid vCard: ${fault}` }
      : { label, text: formatComponent(completed(card)) };
  }
}

/** An address book as one file. */
export async function* joinCards(items: () => AsyncIterable<Item<Card>>): AsyncGenerator<string> {
  for await (const { parsed } of items()) yield formatComponent(withoutQuotedPrintable(parsed.root));
}
