import type { Properties, PropertyStore } from '@sabrewing/dav-server';
import { locateExisting, stepsTo } from './entries.js';
import type { Session } from './session.js';

/** They are a column of the entry, so they follow it through copy, move and removal. */
export function createPropertyStore({ sql, change }: Session): PropertyStore {
  return {
    async get(paths) {
      const { values, ends } = stepsTo(paths);
      const rows = await sql<{ step: number; properties: Record<string, string> | null }>(
        `select step, (select properties from @.entries where id = found.id) as properties
         from @.find($1, $2) as found where step = any($3)`,
        [...values, ends],
      );
      const byStep = new Map(rows.map(({ step, properties }) => [step, properties]));
      const found = new Map<string, Properties>();
      for (const [index, path] of paths.entries()) {
        const properties = byStep.get(ends[index] ?? 0);
        if (properties) found.set(path, new Map(Object.entries(properties)));
      }
      return found;
    },
    update: (path, changes) =>
      change([path], async (held) => {
        const { row } = await locateExisting(held, path);
        // JSON leaves out the names whose value is `undefined`.
        await held(
          `update @.entries set properties = nullif((coalesce(properties, '{}') - $2::text[]) || $3::jsonb, '{}')
           where id = $1`,
          [row.id, [...changes.keys()], JSON.stringify(Object.fromEntries(changes))],
        );
      }),
  };
}
