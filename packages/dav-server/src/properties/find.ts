import { parseElement, type XmlElement, type XmlValue } from '@sabrewing/xml-service';
import type { PropFind, PropStat, StatusEntry } from '@sabrewing/xml-service/dav';
import type { Properties } from '../backend/types.js';
import type { DavContext, DavPlugin, LiveProperty } from '../core/plugin.js';
import type { Existing } from '../core/resource.js';
import { isDavError } from '../errors.js';
import { describeConcealed } from './concealed.js';
import { DISPLAY_NAME, liveProperties } from './live.js';

type Found = XmlElement | readonly [string, XmlValue];

const tables = new WeakMap<readonly DavPlugin[], Map<string, LiveProperty[]>>();

/** The live properties of this context's server. */
export function liveTable({ server: { plugins } }: DavContext): Map<string, LiveProperty[]> {
  const table = tables.get(plugins) ?? liveProperties(plugins);
  tables.set(plugins, table);
  return table;
}

async function valuesOf(property: LiveProperty, batch: readonly Existing[], context: DavContext): Promise<XmlValue[]> {
  if ('getAll' in property) return property.getAll(batch, context);
  const values = batch.map((resource) => property.get(resource, context));
  return values.some((value) => value instanceof Promise) ? Promise.all(values) : values;
}

/** Each resource's value, from the first of the properties that applies to it. */
async function columnOf(
  [property, ...rest]: readonly LiveProperty[],
  batch: readonly Existing[],
  context: DavContext,
): Promise<XmlValue[]> {
  if (!property || batch.length === 0) return [];
  if (!property.appliesTo) return valuesOf(property, batch, context);
  const applies = batch.map((resource) => property.appliesTo?.(resource, context));
  const own = batch.filter((_, index) => applies[index]);
  if (own.length === 0) return columnOf(rest, batch, context);
  const values = (await valuesOf(property, own, context)).values();
  const others = (
    await columnOf(
      rest,
      batch.filter((_, index) => !applies[index]),
      context,
    )
  ).values();
  return applies.map((mine) => (mine ? values : others).next().value);
}

/**
 * The answer to a PROPFIND for a batch of resources, with one query for dead properties and one call for each live one.
 * The entries are made as they are asked for. With `minimal`, properties that a resource lacks are left out.
 */
export async function findProperties(
  context: DavContext,
  batch: readonly Existing[],
  query: PropFind,
  options: { minimal?: boolean } = {},
): Promise<Iterable<StatusEntry>> {
  const readable = batch.filter(({ concealed }) => !concealed);
  const table = liveTable(context);
  const asked = query.type === 'prop' ? query.names : query.type === 'allprop' ? query.include : [];
  const everything = query.type !== 'prop';
  const offered = everything ? [...table].filter(([, chain]) => query.type === 'propname' || chain[0]?.inAllProp) : [];
  const names = [...new Set([...offered.map(([name]) => name), ...asked])];
  const mayBeDead = names.map(
    (name) => name === DISPLAY_NAME || (table.get(name)?.some(({ accept }) => accept) ?? true),
  );
  const required = new Set(options.minimal ? [] : asked);

  const columns: (XmlValue[] | undefined)[] = [];
  for (const name of names) {
    const chain = table.get(name);
    columns.push(chain && (await columnOf(chain, readable, context)));
  }
  const stored = everything || mayBeDead.includes(true) ? await context.tree.properties(readable) : undefined;

  const fromXml = (name: string, xml: string): Found =>
    query.type === 'propname' ? [name, ''] : parseElement(xml, { maxDepth: Number.POSITIVE_INFINITY });

  function describe(index: number, dead: Properties | undefined): PropStat[] {
    const found: Found[] = [];
    const missing: Found[] = [];
    const failed: PropStat[] = [];
    for (let column = 0; column < names.length; column++) {
      const name = names[column] ?? '';
      const xml = mayBeDead[column] ? dead?.get(name) : undefined;
      const value = columns[column]?.[index];
      if (xml !== undefined) found.push(fromXml(name, xml));
      else if (typeof value === 'object' && value instanceof Error && isDavError(value))
        failed.push({
          status: value.status,
          condition: value.condition,
          description: value.message,
          properties: [[name, '']],
        });
      else if (value !== undefined) found.push([name, query.type === 'propname' ? '' : value]);
      else if (required.has(name)) missing.push([name, '']);
    }
    if (everything && dead) {
      for (const [name, xml] of dead) if (!table.has(name) && !asked.includes(name)) found.push(fromXml(name, xml));
    }
    const propStats: PropStat[] = found.length > 0 ? [{ status: 200, properties: found }] : [];
    if (missing.length > 0) propStats.push({ status: 404, properties: missing });
    return failed.length > 0 ? [...propStats, ...failed] : propStats;
  }

  return (function* () {
    let index = 0;
    for (const resource of batch) {
      const propStats = resource.concealed
        ? describeConcealed(resource, query, options.minimal)
        : describe(index++, stored?.get(resource.path));
      yield { href: context.href(resource), propStats };
    }
  })();
}
