import { expect, test, vi } from 'vitest';
import { Lender } from './lender.js';

function lenderOf(size, timeout = 20_000) {
  const open = vi.fn(async () => ({ socket: { ref() {}, unref() {} }, end: vi.fn(async () => {}) }));
  return { open, lender: new Lender({ open, size, timeout, service: 'It' }) };
}

test('lends a link again, in order of arrival, and replaces one that is discarded or breaks while idle', async () => {
  const { lender, open } = lenderOf(1);
  const first = await lender.lend();
  const [second, third] = [lender.lend(), lender.lend()];
  lender.takeBack(first, false);
  expect(await second).toBe(first);
  lender.takeBack(first, true);
  const fresh = await third;
  lender.takeBack(fresh, false);
  fresh.onBreak();
  await lender.lend();
  expect([open, first.end, fresh.end].map(({ mock }) => mock.calls.length)).toEqual([3, 1, 1]);
});

test('loses no turn to a caller that gave up, or to a link that did not open', async () => {
  const { lender, open } = lenderOf(1, 10);
  open.mockRejectedValueOnce(new Error('down'));
  await expect(lender.lend()).rejects.toThrow('down');
  const link = await lender.lend();
  await expect(lender.lend()).rejects.toMatchObject({ status: 503 });
  lender.takeBack(link, false);
  expect(await lender.lend()).toBe(link);
});

test('closing waits for the links that are out, and refuses those who wait', async () => {
  const { lender } = lenderOf(1);
  const link = await lender.lend();
  const refused = expect(lender.lend()).rejects.toMatchObject({ status: 503 });
  const closed = lender.close().then(() => link.end.mock.calls.length);
  await new Promise(setImmediate);
  lender.takeBack(link, false);
  expect(await closed).toBe(1);
  await refused;
});
