let turn: Promise<void> | undefined;

/**
 * Resolves once Node has read all the requests that are ready. Parsing them all, then handling them all, then writing
 * them all keeps each stage's code in the processor's cache, which under load is worth about a quarter.
 */
export function nextTurn(): Promise<void> {
  turn ??= new Promise((resolve) =>
    setImmediate(() => {
      turn = undefined;
      resolve();
    }),
  );
  return turn;
}
