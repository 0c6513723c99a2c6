import { childElement, type XmlValue } from '@sabrewing/xml-service';
import type { DavContext, LiveProperty, MethodContext } from '../../core/plugin.js';
import type { Resource } from '../../core/resource.js';
import { DavError, isDavError } from '../../errors.js';
import type { Renderer, Summary } from '../format.js';
import { ITEM, type Layout } from '../layout.js';
import { type ItemReader, inBatches } from '../store/item-reader.js';

/** What one batch of a report may hold in memory. Only a sync of large items, or `expand`, comes near it. */
const MAX_BATCH_CHARACTERS = 128 * 2 ** 20;

/**
 * `calendar-data` or `address-data`. It is a property only within a report, whichever plugin's that is, and the element
 * in the request says what to make of each item.
 */
export function itemData<Parsed, Summed extends Summary>(
  layout: Layout,
  reader: ItemReader<Parsed, Summed>,
): { readRequest(context: MethodContext): Promise<void>; property: LiveProperty } {
  const { format } = reader;
  const name = format.namespace + format.data;
  const renderers = new WeakMap<DavContext, Renderer<Parsed>>();
  const isItem = ({ path, entry }: Resource): boolean => entry?.kind === 'file' && layout.levelOf(path) === ITEM;
  return {
    async readRequest(context) {
      const body = await context.readXml();
      const prop = body && childElement(body, '{DAV:}prop');
      const request = prop && childElement(prop, name);
      if (body && request) renderers.set(context, format.renderer(request, context, body));
    },
    property: {
      name,
      appliesTo: isItem,
      async getAll(resources, context) {
        const render = renderers.get(context);
        if (!render) return resources.map(() => undefined);
        const values: XmlValue[] = [];
        let characters = 0;
        for (const batch of inBatches(resources)) {
          const readings = characters > MAX_BATCH_CHARACTERS ? [] : await reader.readAll(context, batch);
          for (const [index, resource] of batch.entries()) {
            const reading = readings[index];
            try {
              if (!reading || characters > MAX_BATCH_CHARACTERS)
                throw new DavError(507, 'The items are too large to be sent together. Ask for fewer');
              if (isDavError(reading)) throw new DavError(404, reading.message);
              const text = await render(reading, resource);
              characters += text.length;
              values.push(text);
            } catch (error) {
              if (!isDavError(error) || (error.status >= 500 && error.status !== 507)) throw error;
              values.push(error);
            }
          }
        }
        return values;
      },
    },
  };
}
