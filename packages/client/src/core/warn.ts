const said = new Set<string>();

/** For a use that works as it always has, but hardly as its author meant. `message` must not hold users' values. */
export function warnOnce(code: `SABREWING_${string}`, message: string): void {
  if (said.has(message)) return;
  said.add(message);
  process.emitWarning(message, { code });
}
