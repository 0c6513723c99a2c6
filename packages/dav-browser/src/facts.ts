import { type DavContext, type Existing, findProperties, type Lock, type LocksPlugin } from '@sabrewing/dav-server';
import { childElements, parseElement, textOf, type XmlElement } from '@sabrewing/xml-service';
import { formatMultiStatus, type PropFind, readMultiStatusDocument } from '@sabrewing/xml-service/dav';

const QUOTA = ['{DAV:}quota-used-bytes', '{DAV:}quota-available-bytes'];

/** For each resource, its properties as a client would get them, whatever form a plugin gave them in. */
export async function propertiesOfAll(
  context: DavContext,
  resources: readonly Existing[],
  query: PropFind,
): Promise<Map<string, XmlElement>[]> {
  if (resources.length === 0) return [];
  const entries = await findProperties(context, resources, query, { minimal: true });
  const root = parseElement(formatMultiStatus(entries), { maxDepth: Number.POSITIVE_INFINITY });
  return readMultiStatusDocument(root).responses.map(({ properties }) => properties.get(200) ?? new Map());
}

export async function propertiesOf(
  context: DavContext,
  resource: Existing,
  query: PropFind,
): Promise<Map<string, XmlElement>> {
  return (await propertiesOfAll(context, [resource], query))[0] ?? new Map();
}

export function textIn(properties: ReadonlyMap<string, XmlElement> | undefined, name: string): string | undefined {
  const element = properties?.get(name);
  return element && textOf(element);
}

/** An element's content in words: text as it is, and each child by its name. */
function describe(element: XmlElement): string {
  const parts = element.children.map((child) => {
    if (typeof child === 'string') return child;
    const [name, inner] = [child.name.replace(/^\{.*\}/s, ''), describe(child)];
    return inner === '' ? ` ${name} ` : ` ${name}(${inner}) `;
  });
  return childElements(element).length === 0 ? parts.join('') : parts.join('').replace(/\s+/g, ' ').trim();
}

export async function allProperties(context: DavContext, resource: Existing): Promise<[name: string, value: string][]> {
  const properties = await propertiesOf(context, resource, { type: 'allprop', include: QUOTA });
  return Array.from(properties, ([name, element]) => [name, describe(element)]);
}

export async function quotaOf(
  context: DavContext,
  folder: Existing,
): Promise<{ used: number; available: number } | undefined> {
  const properties = await propertiesOf(context, folder, { type: 'prop', names: QUOTA });
  const [used = -1, available = -1] = QUOTA.map((name) => properties.get(name)).map(
    (element) => element && Number(textOf(element)),
  );
  return used >= 0 && available >= 0 ? { used, available } : undefined;
}

function holderOf({ owner, user }: Lock): string {
  const claimed =
    owner === undefined
      ? ''
      : textOf(parseElement(owner, { maxDepth: Number.POSITIVE_INFINITY }))
          .trim()
          .slice(0, 100);
  // The owner is the client's own word, and the user is who really logged in.
  if (user !== undefined && claimed !== '' && claimed !== user) return `${user} (${claimed})`;
  return user ?? (claimed || 'someone');
}

/** For each resource, who holds a lock on it. */
export async function lockHolders(context: DavContext, resources: readonly Existing[]): Promise<string[][]> {
  const plugin: Partial<LocksPlugin> | undefined = context.server.plugin('locks');
  const locks = (await plugin?.covering?.(resources, context)) ?? [];
  return resources.map((_, index) => [...new Set((locks[index] ?? []).slice(0, 10).map(holderOf))]);
}
