/** What a reader refuses. Each is a whole number, or `Infinity`. */
export interface XmlLimits {
  /** The size of the document; a string counts as UTF-8. No limit by default. */
  maxBytes?: number | undefined;
  /** Levels of elements, the root being the first. 256 by default. */
  maxDepth?: number | undefined;
  /** Elements and attributes together, which is what a tree's memory grows with. No limit by default. */
  maxNodes?: number | undefined;
  /** Characters in a namespace URI. 512 by default. */
  maxNamespaceLength?: number | undefined;
}

/** Checks the limits that are given, and fills in the rest from `defaults`, then from ours. */
export function resolveLimits(limits: XmlLimits, defaults: XmlLimits = {}): Record<keyof XmlLimits, number> {
  const resolve = (name: keyof XmlLimits, fallback: number): number => {
    const value = limits[name] ?? defaults[name] ?? fallback;
    if (value === Infinity || (Number.isInteger(value) && value >= 0)) return value;
    throw new TypeError(`${name} must be a whole number or Infinity, not ${String(value)}`);
  };
  return {
    maxBytes: resolve('maxBytes', Infinity),
    maxDepth: resolve('maxDepth', 256),
    maxNodes: resolve('maxNodes', Infinity),
    maxNamespaceLength: resolve('maxNamespaceLength', 512),
  };
}
