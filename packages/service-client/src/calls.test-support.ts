import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createMock } from '@sabrewing/client/testing';
import { onTestFinished } from 'vitest';
import { defineService } from './index.js';

/** A client of `service` that gets these replies, and the requests that it has sent. */
export function mocked(service, replies = [], options = {}) {
  const mock = createMock(replies);
  return { api: service.createClient({ transport: mock.handle, ...options }), sent: mock.requests };
}

export const single = (operation) => defineService({ baseUrl: 'https://api.test', operations: { call: operation } });

export async function failure(work) {
  try {
    await work();
  } catch (error) {
    return error;
  }
  throw new Error('It should have failed');
}

export const problemsOf = async (work) =>
  (await failure(work)).problems.map(({ path, message }) => `${path} ${message}`);

export async function all(items) {
  const found = [];
  for await (const item of items) found.push(item);
  return found;
}

/** Writes files that last as long as the test, and gives the path of the first. An object is written as JSON. */
export function written(files) {
  const folder = mkdtempSync(join(tmpdir(), 'sabrewing-service-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content.constructor === Object ? JSON.stringify(content) : content);
  }
  return join(folder, Object.keys(files)[0]);
}
