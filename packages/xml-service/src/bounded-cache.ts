const MAX_ENTRIES = 1000;
const MAX_KEY_LENGTH = 256;

/** Remembers what `compute` gives for short keys. It starts over when full, so outside input cannot grow it. */
export function boundedCache<T extends object>(compute: (key: string) => T): (key: string) => T {
  const entries = new Map<string, T>();
  return (key) => {
    if (key.length > MAX_KEY_LENGTH) return compute(key);
    let value = entries.get(key);
    if (value === undefined) {
      value = compute(key);
      if (entries.size >= MAX_ENTRIES) entries.clear();
      entries.set(key, value);
    }
    return value;
  };
}
