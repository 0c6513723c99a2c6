import { describeUnsupported, Reader, type ServiceOptions, type Unsupported } from '../description/reader.js';
import { compileService, type LoadedService } from '../service.js';
import { type Fields, isFields, own } from '../values.js';
import { nameOf, readSource, type Source } from './json-file.js';

/** The options of `loadService`. */
export interface LoadOptions extends ServiceOptions {
  /** Hears of all that cannot run here, if there is any. By default it is a process warning that names each. */
  onUnsupported?: ((found: readonly Unsupported[]) => void) | undefined;
}

function mergeDeep(included: Fields, including: Fields): Fields {
  const merged = Object.entries(including).map(([key, value]) => {
    const earlier = own(included, key);
    // PHP writes an empty object as `[]`.
    if (isFields(earlier) && Array.isArray(value) && value.length === 0) return [key, earlier];
    return [key, isFields(earlier) && isFields(value) ? mergeDeep(earlier, value) : value];
  });
  return { ...included, ...Object.fromEntries(merged) };
}

export function announce(found: readonly Unsupported[], what: string, { onUnsupported }: LoadOptions): void {
  if (found.length === 0) return;
  if (onUnsupported) return void onUnsupported(found);
  const firsts = new Map(found.toReversed().map((one) => [`${one.kind} ${one.name}`, one]));
  const lines = [...firsts.values()].reverse().map((one) => `\n  ${describeUnsupported(one)}`);
  process.emitWarning(`${what} names what cannot run here:${lines.join('')}`, { code: 'SABREWING_UNSUPPORTED' });
}

/** Reads a description in the JSON format of Guzzle 3 or guzzle-services, with its includes. */
export async function loadService(source: Source, options: LoadOptions = {}): Promise<LoadedService> {
  const reader = new Reader(options, true);
  const what = nameOf(source, 'The description');
  const service = compileService(reader, await readSource(source, reader, { merge: mergeDeep }), what);
  announce(service.unsupported, what, options);
  return service;
}
