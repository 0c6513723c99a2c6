import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { statSync, utimesSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { HttpResponse } from '@sabrewing/http-messages';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startChromium } from './chromium.js';
import { loginOf, openPage } from './page.test-support.js';

const MB = 2 ** 20;
const CONTENT = randomBytes(14 * MB);

const shared = {};
beforeAll(async () => {
  shared.chromium = await startChromium();
});
afterAll(() => shared.chromium.close());

/** A page behind a wire that goes dead, until it is mended, once `wire.limit` bytes have gone up. */
async function open(files, options) {
  const ui = await openPage(shared.chromium, files, options);
  const wire = { sent: 0, limit: Number.POSITIVE_INFINITY };
  const sockets = new Set();
  const relay = createServer((near) => {
    const far = connect(new URL(ui.url).port, '127.0.0.1');
    const cut = () => [near, far].map((socket) => socket.destroy());
    for (const socket of [near, far]) sockets.add(socket.on('error', cut).on('close', cut));
    far.pipe(near);
    near.on('data', (bytes) => {
      if (wire.sent > wire.limit) return cut();
      wire.sent += bytes.length;
      far.write(bytes);
    });
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  onTestFinished(() => {
    relay.close();
    for (const socket of sockets) socket.destroy();
  });
  await ui.page.goto(`http://127.0.0.1:${relay.address().port}/dav/`);
  ui.page.on('dialog', (dialog) => dialog.accept());
  const local = ui.write('big.bin', CONTENT);
  utimesSync(local, 1e9, 1e9);
  const mend = () => Object.assign(wire, { limit: Number.POSITIVE_INFINITY });
  async function interrupt() {
    wire.limit = wire.sent + 13 * MB;
    await ui.upload(local);
    await ui.says('The connection is lost');
  }
  async function reload() {
    const url = ui.page.url();
    await ui.page.goto('about:blank');
    mend();
    await ui.page.goto(url);
  }
  return { ...ui, wire, local, mend, interrupt, reload, isWhole: () => CONTENT.equals(ui.read('big.bin', null)) };
}

test('an upload goes on by itself after a dropped connection', async () => {
  const ui = await open({});
  await ui.interrupt();
  expect(ui.names()).toEqual([expect.stringMatching(/^v1-[\da-f]{16}-[\da-f]{16}-[\da-f]{8}\.sabrewing-upload$/)]);
  ui.mend();
  await ui.says('1 file uploaded');
  expect([ui.names(), ui.isWhole(), statSync(ui.at('share/big.bin')).mtimeMs]).toEqual([['big.bin'], true, 1e12]);
  expect(ui.wire.sent).toBeLessThan(24 * MB);
});

test('after a reload it is offered, and goes on where it stopped', async () => {
  const ui = await open({});
  await ui.interrupt();
  await ui.reload();
  await ui.says(/big\.bin.* stopped at \d\d%/);
  await ui.audit('unfinished');
  const before = ui.wire.sent;
  await ui.choose(ui.local, () => ui.press('Resume…'));
  await ui.says('1 file uploaded');
  expect([ui.names(), ui.isWhole()]).toEqual([['big.bin'], true]);
  expect(ui.wire.sent - before).toBeLessThan(11 * MB);
});

test.each([
  ['the file has changed', (ui) => ui.write('big.bin', CONTENT.fill(7, MB, 2 * MB))],
  ['the part is damaged', (ui) => ui.write(`share/${ui.names()[0]}`, Buffer.alloc(4 * MB))],
])('it starts anew if %s', async (_, spoil) => {
  const ui = await open({});
  await ui.interrupt();
  await ui.reload();
  spoil(ui);
  await ui.upload(ui.local);
  await ui.says('1 file uploaded');
  expect([ui.names(), ui.isWhole(), await ui.page.getByText('stopped at').count()]).toEqual([['big.bin'], true, 0]);
});

test('a file that somebody else writes meanwhile is not replaced, and a proxy may limit bodies', async () => {
  async function around(request, next) {
    if (request.body.length > 3 * MB) return request.bytes({ maxBytes: 99 * MB }).then(() => new HttpResponse(413));
    if (request.method === 'MOVE') await ui.remote.status('PUT', '/big.bin', loginOf('bob'), 'theirs');
    return next(request);
  }
  const ui = await open({ 'big.bin': 'old' }, { around });
  await ui.upload(ui.local);
  await ui.answer('Replace');
  await ui.says('Somebody else changed it meanwhile');
  expect([ui.names(), ui.read('big.bin')]).toEqual([['big.bin'], 'theirs']);
});
