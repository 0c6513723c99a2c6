/** Hostile input of any length: a start, a part that repeats, and an end. A `§` in that part counts up. */
export type Shape = readonly [start: string, unit: string, end?: string];

/** One parser, with what to feed it. */
export interface Target {
  name: string;
  /** Input that it accepts, to be damaged. */
  samples: readonly string[];
  /** Long input that careless code would take quadratic time on. */
  shapes: readonly Shape[];
  /** Parses, and throws if the result breaks a promise. */
  run(text: string): unknown;
  /** The errors that it may throw. None by default. */
  isRefusal?(error: unknown): boolean;
}

/** The shape, at about this many characters. */
export function stretch([start, unit, end = '']: Shape, length: number): string {
  const counts = unit.includes('§');
  const count = Math.ceil(length / (unit.length + (counts ? 3 : 0)));
  if (!counts) return start + unit.repeat(count) + end;
  return start + Array.from({ length: count }, (_, index) => unit.replaceAll('§', index.toString(36))).join('') + end;
}

/** Whether the target accepted the text. Rejects for any error that is not one of its own. */
export async function feed(target: Target, text: string): Promise<boolean> {
  try {
    await target.run(text);
    return true;
  } catch (error) {
    if (target.isRefusal?.(error)) return false;
    throw error;
  }
}

/** The text as Node would hand it over in a header: one character for each byte, and no controls. */
export function asHeader(text: string): string {
  return Buffer.from(text)
    .toString('latin1')
    .replace(/[^\t\x20-\x7e\x80-\xff]/g, ' ');
}
