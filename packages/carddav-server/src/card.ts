import { DavError } from '@sabrewing/dav-server';
import { type Component, faultOf, lineOf, linesOf, parseComponents } from '@sabrewing/dav-server/collections';
import { fromVersion21 } from './version-21.js';

export const CARDDAV = '{urn:ietf:params:xml:ns:carddav}';
export const VERSIONS: readonly string[] = ['3.0', '4.0'];

/** A precondition of RFC 6352 has failed. */
export const failed = (condition: string, message: string): DavError =>
  new DavError(403, message, { condition: CARDDAV + condition });

/** An address object resource. */
export interface Card {
  /** Version 3.0 or 4.0. A 2.1 that another program has stored is read as 3.0. */
  readonly root: Component;
  /** The version that is stored. */
  readonly version: string;
}

export const versionOf = (root: Component): string | undefined => lineOf(root, 'VERSION')?.value.trim();
export const uidOf = (root: Component): string => lineOf(root, 'UID')?.value.trim() ?? '';

export function parseCard(text: string): Card {
  const file = parseComponents(text);
  const [root, second] = file.children;
  if (root?.name !== 'VCARD') throw failed('valid-address-data', 'It is not a vCard, which starts with BEGIN:VCARD');
  const fault = faultOf(file);
  if (fault) throw failed('valid-address-data', `It is not a valid vCard: ${fault}`);
  if (second) throw failed('valid-address-data', 'An item holds one vCard');
  const version = versionOf(root);
  if (version === undefined) throw failed('valid-address-data', 'A vCard needs a VERSION');
  if (version === '2.1') return { root: fromVersion21(root), version };
  if (!VERSIONS.includes(version)) throw failed('supported-address-data', 'A vCard must be of version 3.0 or 4.0');
  return { root, version };
}

/** RFC 6352 §5.1 and §6.3.2.1. */
export function admit({ root, version }: Card): void {
  if (!VERSIONS.includes(version))
    throw failed('supported-address-data', 'A vCard must be of version 3.0 or 4.0. An import converts 2.1');
  if (uidOf(root) === '' || new Set(linesOf(root, 'UID').map(({ value }) => value)).size > 1)
    throw failed('valid-address-data', 'A vCard needs one UID');
  if (root.children.length > 0) throw failed('valid-address-data', 'A vCard cannot hold a BEGIN');
}
