const MIB = 1024 * 1024;

/** What docs/openapi.md states. */
export const LIMITS: Readonly<Record<'bytes' | 'yamlBytes' | 'files' | 'depth' | 'aliased' | 'hops', number>> = {
  /** Of all files together. */
  bytes: 128 * MIB,
  /** Of one file. YAML takes far more memory to parse than JSON. */
  yamlBytes: 16 * MIB,
  files: 10_000,
  depth: 200,
  /** The values that the aliases of one file stand for. */
  aliased: 1_000_000,
  /** References that lead only to another, and files that are named only by another. */
  hops: 100,
};

export const inMib = (bytes: number): string => `${bytes / MIB} MiB`;
