import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { served } from '../server/share.test-support.js';
import { mountDisk, RECIPES } from './disks.js';

export const LOCK =
  '<lockinfo xmlns="DAV:"><lockscope><exclusive/></lockscope><locktype><write/></locktype></lockinfo>';
export const range = (where) => ({ 'Content-Type': 'application/x-sabredav-partialupdate', 'X-Update-Range': where });
export const to = (path, more = {}) => ({ Destination: encodeURI(path), ...more });
export const label = (text) =>
  `<d:propertyupdate xmlns:d="DAV:"><d:set><d:prop><label>${text}</label></d:prop></d:set></d:propertyupdate>`;

/** A disk that lasts as long as the test. `serve` serves its folder `share`, and `inShare` is a location in that. */
export async function diskOf(kind, prepare) {
  const disk = await mountDisk(RECIPES[kind], prepare);
  onTestFinished(disk.remove, 60_000);
  async function serve(config = {}, { args = [], ...options } = {}) {
    writeFileSync(join(disk.cwd, 'config.json'), JSON.stringify(config));
    const all = ['--config', 'config.json', ...args];
    const server = await served(disk, all, disk.through, { folder: 'disk/share', ...options });
    const describe = async (path) => (await server.send('PROPFIND', path, { Depth: '0' })).text();
    return {
      ...server,
      etag: async (path) => (await server.send('HEAD', path)).headers.get('etag'),
      labelOf: async (path) => /<label[^>]*>([^<]*)</.exec(await describe(path))?.[1],
      names: async (path) => (await server.read(path)).split('\n').filter(Boolean).sort(),
    };
  }
  return { ...disk, serve, inShare: (...names) => disk.at('share', ...names) };
}
