import { isFields, isList } from '../../values.js';
import { flatten, hiddenIn, type Shape } from './shape.js';

/** An argument as it is sent: without its `readOnly` properties, and with each `Date` as the text that its schema names. */
export function outgoing(shapes: readonly Shape[], value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const all = flatten(shapes);
  if (value instanceof Date) {
    if (Number.isNaN(value.getTime())) return value;
    return value.toISOString().slice(0, all.some(({ format }) => format === 'date') ? 10 : undefined);
  }
  if (isList(value)) {
    return value.map((item, index) =>
      outgoing(
        all.flatMap((one) => one.prefixItems?.[index] ?? one.parts?.items ?? []),
        item,
      ),
    );
  }
  if (!isFields(value)) return value;
  const hidden = hiddenIn(shapes.length === 1 && shapes[0] ? shapes[0] : { anyOf: [...shapes] }, 'request');
  const shapesOf = (name: string): Shape[] =>
    all.flatMap((one) => one.properties?.get(name) ?? one.parts?.additionalProperties ?? []);
  const kept = Object.entries(value).filter(([name]) => !hidden.has(name));
  return Object.fromEntries(kept.map(([name, item]) => [name, outgoing(shapesOf(name), item)]));
}
