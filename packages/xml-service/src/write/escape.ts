import { ILLEGAL_CHARACTER } from '../characters.js';
import { XmlError } from '../errors.js';

/** What to do with a character that XML cannot hold: throw XML_UNWRITABLE, or write U+FFFD. */
export type IllegalCharacters = 'throw' | 'replace';

// A reader turns a literal CR into LF, and tab and LF in an attribute into spaces (XML 1.0 sections 2.11 and 3.3.3).
const REFERENCES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};
const NOT_PLAIN_TEXT = /[^\t\n -%'-;=?-\uD7FF]/;
const MORE_THAN_CR = /[^\t\n\r -%'-;=?-\uD7FF]/;
const NOT_PLAIN_ATTRIBUTE = /[^ !#-%'-;=?-\uD7FF]/;
const TEXT_SPECIALS = new RegExp(`[&<>\\r]|${ILLEGAL_CHARACTER.source}`, 'gu');
const ATTRIBUTE_SPECIALS = new RegExp(`[&<>"\\t\\n\\r]|${ILLEGAL_CHARACTER.source}`, 'gu');

export function escapeText(text: string, illegal: IllegalCharacters): string {
  if (!NOT_PLAIN_TEXT.test(text)) return text;
  // Lines that end with CRLF, as those of a calendar do, need no call for each.
  return MORE_THAN_CR.test(text) ? replaceSpecials(text, TEXT_SPECIALS, illegal) : text.replaceAll('\r', '&#13;');
}

export function escapeAttribute(text: string, illegal: IllegalCharacters): string {
  return NOT_PLAIN_ATTRIBUTE.test(text) ? replaceSpecials(text, ATTRIBUTE_SPECIALS, illegal) : text;
}

function replaceSpecials(text: string, specials: RegExp, illegal: IllegalCharacters): string {
  return text.replace(specials, (character) => {
    const replacement = REFERENCES[character] ?? (illegal === 'replace' ? '\uFFFD' : undefined);
    if (replacement !== undefined) return replacement;
    const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    throw new XmlError('XML_UNWRITABLE', `XML cannot hold U+${code}; remove it, or set illegalCharacters to 'replace'`);
  });
}
