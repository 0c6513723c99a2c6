import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { browser } from '@sabrewing/dav-browser';
import {
  auth,
  compression,
  createDavServer,
  folderBackend,
  history,
  links,
  locks,
  partialUpdate,
  quota,
} from '@sabrewing/dav-server';
import { createBasicAuthenticator } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import axe from 'axe-core';
import { expect, onTestFinished } from 'vitest';
import { clientOf, workspace } from '../server/share.test-support.js';

export const SOON = { timeout: 15_000 };
export const loginOf = (name) => ({ Authorization: `Basic ${btoa(`${name}:pw`)}` });

/** A browser of its own, and ways to use it. An error in the page, or a breach of its policy, fails the test. */
export async function visitor(program, options = {}) {
  const context = await program.newContext(options);
  context.setDefaultTimeout(SOON.timeout);
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const focused = () =>
    page.evaluate(({ activeElement: at } = document) =>
      (at.ariaLabel ?? at.labels?.[0]?.firstChild?.textContent ?? at.textContent).trim(),
    );
  async function tabTo(label) {
    for (let step = 0; step < 60; step++) {
      const name = await focused();
      if (typeof label === 'string' ? label === name : label.test(name)) return;
      await page.keyboard.press('Tab');
    }
    throw new Error(`Tab never reaches ${label}`);
  }
  return {
    page,
    focused,
    tabTo,
    /** Works a control with the keyboard alone. */
    press: (label) => tabTo(label).then(() => page.keyboard.press('Enter')),
    link: (name) => page.getByRole('link', { name, exact: true }),
    dialog: (name) => page.getByRole('dialog', { name }).waitFor(),
    answer: (name) => page.getByRole('dialog').last().getByRole('button', { name, exact: true }).click(),
    says: (text) => page.locator('main, dialog').getByText(text).first().waitFor(),
    shows: (names) => expect.poll(() => page.locator('.name > a bdi').allTextContents(), SOON).toEqual(names),
    async act(name, action) {
      await page.getByLabel(`Actions for ${name}`, { exact: true }).click();
      await page.locator('.menu[open]').getByText(action, { exact: true }).click();
    },
    async choose(path, click) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), click()]);
      await chooser.setFiles(path);
    },
    async upload(path) {
      await page.locator('summary', { hasText: 'Upload' }).click();
      await this.choose(path, () => page.getByRole('button', { name: 'Files…' }).click());
    },
    /** In both themes, at the width of a desktop and of a small phone. */
    async audit(name) {
      await page.evaluate(axe.source);
      for (const [colorScheme, width] of [
        ['light', 1200],
        ['dark', 320],
        ['light', 320],
        ['dark', 1200],
      ]) {
        await page.emulateMedia({ colorScheme });
        await page.setViewportSize({ width, height: 720 });
        if (process.env.SABREWING_SCREENSHOTS)
          await page.screenshot({ path: `${process.env.SABREWING_SCREENSHOTS}/${name}-${colorScheme}-${width}.png` });
        expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBeLessThanOrEqual(width);
        // Colours do not depend on the width, nor the rest on the theme.
        if ((colorScheme === 'light') !== (width === 1200)) continue;
        const { violations } = await page.evaluate(() => window.axe.run({ iframes: false, preload: false }));
        expect(violations.map(({ id, nodes }) => `${name}, ${id}: ${nodes[0].html}`)).toEqual([]);
      }
    },
  };
}

/** A share under `/dav` with links and history. Every password is `pw`. */
export async function openServer(files, { plugins = [], around } = {}) {
  const space = workspace();
  const write = (path, content) => {
    mkdirSync(path.endsWith('/') ? space.at(path) : dirname(space.at(path)), { recursive: true });
    if (!path.endsWith('/')) writeFileSync(space.at(path), content);
    return space.at(path);
  };
  for (const [path, content] of Object.entries(files)) write(`share/${path}`, content);
  const authenticators = [createBasicAuthenticator({ realm: 'test', verify: (_, password) => password === 'pw' })];
  const always = [links(), locks(), partialUpdate(), quota(), history()];
  const dav = createDavServer({
    backend: folderBackend(space.at('share'), { fsync: false }),
    plugins: [compression(), browser(), auth({ authenticators }), ...plugins, ...always],
    prefix: '/dav',
  });
  const server = await serve((request) => around?.(request, dav.handle) ?? dav.handle(request), {
    host: '127.0.0.1',
    port: 0,
  });
  onTestFinished(async () => {
    await server.close({ grace: 0 });
    await dav.close();
  });
  const url = `${String(server.url).replace(/\/$/, '')}/dav`;
  return {
    ...space,
    url,
    write,
    remote: clientOf(url),
    read: (path, encoding = 'utf8') => readFileSync(space.at('share', path), encoding),
    names: (path = '') =>
      readdirSync(space.at('share', path))
        .filter((name) => !name.startsWith('.sabrewing'))
        .sort(),
  };
}

/** That, and ada's browser at its root. */
export async function openPage(program, files, { plugins, around, ...options } = {}) {
  const share = await openServer(files, { plugins, around });
  const ui = await visitor(program, { httpCredentials: { username: 'ada', password: 'pw' }, ...options });
  await ui.page.goto(`${share.url}/`);
  return { ...ui, ...share };
}
