/** What a hook gives: a value, or a promise of one. */
export type Maybe<T> = T | Promise<T>;

/** Whether `answer` is `true`, or else what `otherwise` gives. */
export function either(answer: Maybe<boolean>, otherwise: () => Maybe<boolean>): Maybe<boolean> {
  if (typeof answer !== 'object') return answer === true || otherwise();
  return Promise.resolve(answer).then((given) => given === true || otherwise());
}

/** Whether both answers are `true`. It makes a promise only if one of them is one. */
export function both(a: Maybe<boolean>, b: Maybe<boolean>): Maybe<boolean> {
  if (typeof a !== 'object' && typeof b !== 'object') return a === true && b === true;
  return Promise.all([a, b]).then(([first, second]) => first === true && second === true);
}
