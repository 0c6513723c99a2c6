import { trimSpace } from '../characters.js';
import { descendants, type NamespaceScope, type XmlElement } from '../element.js';
import { isNcName, prefixesIn, XML_NAMESPACE } from '../names.js';

/**
 * The declarations from around a parsed element that it needs once it is taken out of its document: those that its
 * names use, and those that a QName in its text or attribute values might (RFC 4918 section 4.3).
 */
export function inheritedNamespaces(element: XmlElement): Map<string, string> {
  const inherited = new Map<string, string>();
  const { scope, outerScope } = element.source ?? {};
  const own = scope === outerScope ? undefined : scope?.declarations;
  for (const prefix of usedPrefixes(element)) {
    const namespace = own?.has(prefix) ? undefined : lookUp(outerScope, prefix);
    if (namespace !== undefined) inherited.set(prefix, namespace);
  }
  return inherited;
}

function usedPrefixes(element: XmlElement): Set<string> {
  const used = new Set<string>();
  const scan = (text: string): void => {
    for (const prefix of prefixesIn(text)) used.add(prefix);
    // A value that is one bare word may be a QName in the default namespace, as in xsi:type="string".
    if (!used.has('') && isNcName(trimSpace(text))) used.add('');
  };
  for (const node of descendants(element)) {
    if (typeof node === 'string') {
      scan(node);
      continue;
    }
    if (node.source) used.add(node.source.prefix);
    for (const [name, value] of node.attributes) {
      const prefix = node.source?.attributePrefixes.get(name);
      if (prefix) used.add(prefix);
      if (!name.startsWith(`{${XML_NAMESPACE}}`)) scan(value);
    }
  }
  return used;
}

function lookUp(innermost: NamespaceScope | undefined, prefix: string): string | undefined {
  for (let scope = innermost; scope; scope = scope.parent) {
    const namespace = scope.declarations.get(prefix);
    if (namespace !== undefined) return namespace;
  }
  return prefix === '' ? '' : undefined;
}
