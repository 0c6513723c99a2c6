import assert from 'node:assert/strict';
import { type Handler, HttpRequest } from '@sabrewing/http-messages';
import { decodePath } from '@sabrewing/http-utils';
import { readDocument, textOf } from '@sabrewing/xml-service';
import { readMultiStatus, readMultiStatusDocument, type StatusResult } from '@sabrewing/xml-service/dav';
import type { Model } from './model.js';

type Tree = Map<string, string | undefined>;

const pathIn = (href: string): string => decodePath(href).replace(/\/$/, '');
const treeOf = (model: Model): Tree => new Map(Array.from(model.nodes, ([path, { content }]) => [path, content]));

function tagIn({ properties }: StatusResult): string {
  const tag = properties.get(200)?.get('{DAV:}getetag');
  return tag ? textOf(tag) : '';
}

/** Follows a run of the model through sync and history, and holds both to it. */
export class Followers {
  readonly #handle: Handler;
  readonly #model: Model;
  /** What a client knows by sync alone: the tag of each path. */
  readonly #mirror = new Map<string, string>();
  readonly #moments: { time: number; tree: Tree }[] = [];
  #token = '';

  constructor(handle: Handler, model: Model) {
    this.#handle = handle;
    this.#model = model;
  }

  /** After a step: notes the tree, and now and then takes one small page of changes, or all. */
  async step(time: number, random: (bound: number) => number): Promise<void> {
    this.#moments.push({ time, tree: treeOf(this.#model) });
    const choice = random(6);
    if (choice < 2) await this.#page(1 + random(3));
    if (choice === 2) await this.#catchUp();
  }

  /** Restores the whole share to some earlier moments, and back to the last. No lock may be left. */
  async finish(random: (bound: number) => number): Promise<void> {
    await this.#catchUp();
    const moments = this.#moments;
    for (const { time, tree } of [
      moments[random(moments.length)],
      moments[random(moments.length)],
      moments.at(-1),
    ].filter((moment) => moment !== undefined)) {
      const body = JSON.stringify({ action: 'restore', at: new Date(time).toISOString(), dryRun: false });
      const headers = { 'Content-Type': 'application/vnd.sabrewing.history+json' };
      assert.doesNotMatch(
        await (await this.#handle(new HttpRequest('POST', '/', { headers, body }))).text(),
        /"error"|"lost"/,
      );
      const found: Tree = new Map();
      for await (const { href } of readMultiStatus((await this.#handle(new HttpRequest('PROPFIND', '/'))).body)) {
        const content = href.endsWith('/')
          ? undefined
          : await (await this.#handle(new HttpRequest('GET', href))).text();
        // An empty file that is filled at once has no version.
        found.set(pathIn(href), tree.get(pathIn(href)) === '' ? '' : content);
      }
      assert.deepEqual(found, tree);
    }
    await this.#catchUp();
  }

  /** Tells whether there is more. */
  async #page(limit: number): Promise<boolean> {
    const body = `<sync-collection xmlns="DAV:"><sync-token>${this.#token}</sync-token><sync-level>infinite</sync-level>
      <limit><nresults>${limit}</nresults></limit><prop><getetag/></prop></sync-collection>`;
    const response = await this.#handle(new HttpRequest('REPORT', '/', { body }));
    assert.equal(response.status, 207);
    const { responses, syncToken = '' } = readMultiStatusDocument(await readDocument(response.body));
    const members = responses.filter(({ status }) => status !== 507);
    assert.ok(members.length <= limit && new Set(members.map(({ href }) => pathIn(href))).size === members.length);
    for (const member of members) {
      const path = pathIn(member.href);
      if (member.status !== 404) this.#mirror.set(path, tagIn(member));
      else for (const known of this.#mirror.keys()) if (`${known}/`.startsWith(`${path}/`)) this.#mirror.delete(known);
    }
    this.#token = syncToken;
    return members.length < responses.length;
  }

  async #catchUp(): Promise<void> {
    while (await this.#page(20));
    const listed = new Map<string, string>();
    for await (const result of readMultiStatus((await this.#handle(new HttpRequest('PROPFIND', '/'))).body))
      if (result.href !== '/') listed.set(pathIn(result.href), tagIn(result));
    assert.deepEqual(this.#mirror, listed);
  }
}
