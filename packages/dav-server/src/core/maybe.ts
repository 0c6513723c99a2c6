/** What a hook gives: a value, or a promise of one. */
export type Maybe<T> = T | Promise<T>;

/** Whether both answers are `true`. It makes a promise only if one of them is one. */
export function both(a: Maybe<boolean>, b: Maybe<boolean>): Maybe<boolean> {
  if (typeof a !== 'object' && typeof b !== 'object') return a === true && b === true;
  return Promise.all([a, b]).then(([first, second]) => first === true && second === true);
}
