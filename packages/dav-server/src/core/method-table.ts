import type { DavMethod, DavPlugin, MethodContext } from './plugin.js';

/** For each name, its methods in the order in which they run. */
export type MethodTable = ReadonlyMap<string, readonly DavMethod[]>;

export const kindOf = ({ target }: MethodContext): DavMethod['on'][number] => target.entry?.kind ?? 'missing';

/** The methods of `base` run after those of the plugins, and are named first. */
export function methodTable(plugins: readonly DavPlugin[], base: DavPlugin): MethodTable {
  const table = new Map<string, DavMethod[]>(Object.keys(base.methods ?? {}).map((name) => [name, []]));
  for (const { methods } of [...plugins, base]) {
    for (const [name, method] of Object.entries(methods ?? {})) {
      table.set(name.toUpperCase(), [...(table.get(name.toUpperCase()) ?? []), method]);
    }
  }
  return table;
}

/** The value of `Allow` for the request's resource and user. */
export async function allowedMethods(methods: MethodTable, context: MethodContext): Promise<string> {
  const names: string[] = [];
  for (const [name, chain] of methods) {
    for (const method of chain) {
      if (!method.on.includes(kindOf(context)) || (await method.offered?.(context)) === false) continue;
      names.push(name);
      break;
    }
  }
  return names.join(', ');
}
