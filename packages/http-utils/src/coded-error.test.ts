import { expect, test } from 'vitest';
import { CodedError, isErrorOf } from './index.js';

const MARK = Symbol.for('sample');

class SampleError extends CodedError {
  name = 'SampleError';
}

test('has a code, a message and a cause', () => {
  const error = new SampleError('LOST', 'It is gone', { cause: 7 });
  expect([error instanceof Error, error.code, error.message, error.cause]).toEqual([true, 'LOST', 'It is gone', 7]);
});

test("is known by its name or its symbol, also as another copy's, and by its code", () => {
  const twin = Object.assign(new Error(), { name: 'SampleError', code: 'LOST', [MARK]: true });
  for (const mark of ['SampleError', MARK]) {
    const verdicts = [undefined, ['FOUND', 'LOST'], ['FOUND']].map((codes) => isErrorOf(twin, mark, codes));
    expect(verdicts).toEqual([true, true, false]);
    for (const other of [{ ...twin }, new Error(), 'SampleError', null]) expect(isErrorOf(other, mark)).toBe(false);
  }
  expect(isErrorOf(new SampleError('LOST', ''), MARK)).toBe(false);
});
