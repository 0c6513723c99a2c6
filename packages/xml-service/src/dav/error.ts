import { childElements, createElement, expectName, type XmlElement } from '../element.js';
import { childText, formatDocument, hrefsIn } from './document.js';

/** What a DAV:error says (RFC 4918 section 16). */
export interface ErrorDetails {
  /** The name of the precondition or postcondition that failed. */
  condition?: string | undefined;
  /** The resources that the condition names, such as the one that is locked. */
  hrefs?: string[] | undefined;
  /** An explanation for people. */
  message?: string | undefined;
}

const MESSAGE = '{urn:sabrewing}message';
const SABRE = '{http://sabredav.org/ns}';
const MESSAGES = [MESSAGE, `${SABRE}message`, '{http://apache.org/dav/xmlns}human-readable'];
const SABRE_DIAGNOSTICS = ['exception', 'sabredav-version', 'file', 'line', 'code', 'stacktrace', 'header'];
const NOT_CONDITIONS = new Set(['{DAV:}href', ...MESSAGES, ...SABRE_DIAGNOSTICS.map((name) => SABRE + name)]);

/** A DAV:error document. Characters that XML cannot hold become U+FFFD. */
export function formatError(details: ErrorDetails): string {
  return formatDocument('{DAV:}error', errorContent(details), 'replace');
}

export function errorContent({ condition, hrefs = [], message }: ErrorDetails): XmlElement[] {
  const links = hrefs.map((href) => createElement('{DAV:}href', href));
  const content = condition === undefined ? links : [createElement(condition, links)];
  return message === undefined ? content : [...content, createElement(MESSAGE, message)];
}

/** Reads a DAV:error, with the message from Sabrewing, sabre/dav or Apache. A condition in `DAV:` is preferred. */
export function readError(root: XmlElement): ErrorDetails & { hrefs: string[] } {
  expectName(root, '{DAV:}error');
  const conditions = childElements(root).filter(({ name }) => !NOT_CONDITIONS.has(name));
  const condition = conditions.find(({ name }) => name.startsWith('{DAV:}')) ?? conditions[0];
  const message = MESSAGES.map((name) => childText(root, name)).find(Boolean);
  return { condition: condition?.name, hrefs: hrefsIn(condition ?? root), message };
}
