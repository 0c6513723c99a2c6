import { childElement, childElements, createElement, expectName, unexpected, type XmlElement } from '../element.js';
import { quote } from '../errors.js';
import { unwritable } from '../write/markup.js';
import { childText, formatDocument, requiredChild } from './document.js';
import { Inheritance } from './inheritance.js';

/** What a LOCK asks for (RFC 4918 section 14.11). `owner` is the DAV:owner element. */
export interface LockInfo {
  scope: 'exclusive' | 'shared';
  owner: XmlElement | undefined;
}

/** A write lock, as DAV:lockdiscovery shows it (RFC 4918 section 14.1). */
export interface ActiveLock {
  scope: 'exclusive' | 'shared';
  depth: '0' | 'infinity';
  /** The DAV:owner element. */
  owner?: XmlElement | undefined;
  /** Seconds left, or `Infinity`. */
  timeout: number;
  token?: string | undefined;
  /** The href of the resource that was locked. */
  root?: string | undefined;
}

// RFC 4918 section 10.7.
const MAX_TIMEOUT = 2 ** 32 - 1;

/** Reads a DAV:lockinfo. The owner carries any `xml:lang` that it inherited. */
export function readLockInfo(root: XmlElement): LockInfo {
  expectName(root, '{DAV:}lockinfo');
  const scope = readScope(root);
  requiredChild(requiredChild(root, '{DAV:}locktype'), '{DAV:}write');
  const owner = childElement(root, '{DAV:}owner');
  return { scope, owner: owner && new Inheritance().detach(owner, [root]) };
}

/** The body of a LOCK request. */
export function formatLockInfo({ scope, owner }: Pick<ActiveLock, 'scope' | 'owner'>): string {
  return formatDocument('{DAV:}lockinfo', [scopeAndType(scope), ownerElement(owner)], 'throw');
}

/** A DAV:activelock, to go inside DAV:lockdiscovery. The timeout is rounded up to a whole second. */
export function activeLockElement({ scope, depth, owner, timeout, token, root }: ActiveLock): XmlElement {
  if (Number.isNaN(timeout)) throw unwritable('The timeout of a lock must be a number of seconds or Infinity');
  const seconds = Math.min(Math.max(Math.ceil(timeout), 0), MAX_TIMEOUT);
  const link = (name: string, href: string | undefined): XmlElement[] =>
    href === undefined ? [] : [createElement(name, [createElement('{DAV:}href', href)])];
  return createElement('{DAV:}activelock', [
    ...scopeAndType(scope),
    createElement('{DAV:}depth', depth),
    ...ownerElement(owner),
    createElement('{DAV:}timeout', timeout === Infinity ? 'Infinite' : `Second-${seconds}`),
    ...link('{DAV:}locktoken', token),
    ...link('{DAV:}lockroot', root),
  ]);
}

/** Reads a DAV:lockdiscovery, or the DAV:prop around one that answers a LOCK. */
export function readLockDiscovery(element: XmlElement): ActiveLock[] {
  expectName(element, '{DAV:}lockdiscovery', '{DAV:}prop');
  const discovery = element.name === '{DAV:}prop' ? requiredChild(element, '{DAV:}lockdiscovery') : element;
  return childElements(discovery, '{DAV:}activelock').map((lock) => ({
    scope: readScope(lock),
    depth: childText(lock, '{DAV:}depth') === '0' ? '0' : 'infinity',
    owner: childElement(lock, '{DAV:}owner'),
    timeout: readTimeout(lock),
    token: readLink(lock, '{DAV:}locktoken'),
    root: readLink(lock, '{DAV:}lockroot'),
  }));
}

function readScope(parent: XmlElement): LockInfo['scope'] {
  const element = requiredChild(parent, '{DAV:}lockscope');
  const [scope, other] = (['exclusive', 'shared'] as const).filter((name) => childElement(element, `{DAV:}${name}`));
  if (!scope || other) throw unexpected(element, '{DAV:}lockscope must hold either {DAV:}exclusive or {DAV:}shared');
  return scope;
}

function readTimeout(lock: XmlElement): number {
  const text = childText(lock, '{DAV:}timeout');
  if (!text || /^(Second-)?Infinit[ey]$/i.test(text)) return Infinity;
  const seconds = /^Second-(\d+)$/i.exec(text)?.[1];
  if (seconds === undefined) throw unexpected(lock, `${quote(text)} is no lock timeout: expected Second-n or Infinite`);
  return Number(seconds);
}

/** Some servers leave out the DAV:href around the value. */
function readLink(lock: XmlElement, name: string): string | undefined {
  return (childText(childElement(lock, name), '{DAV:}href') ?? childText(lock, name)) || undefined;
}

function scopeAndType(scope: LockInfo['scope']): XmlElement[] {
  return [
    createElement('{DAV:}lockscope', [createElement(`{DAV:}${scope}`)]),
    createElement('{DAV:}locktype', [createElement('{DAV:}write')]),
  ];
}

/** Any other element is taken as the owner's content, since a reader would ignore it in the owner's place. */
function ownerElement(owner: XmlElement | undefined): XmlElement[] {
  if (!owner) return [];
  return [owner.name === '{DAV:}owner' ? owner : createElement('{DAV:}owner', [owner])];
}
