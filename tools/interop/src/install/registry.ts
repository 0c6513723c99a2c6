import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { HttpResponse } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import { type Manifest, must, ROOT } from './workspace.js';

/** Serves packed packages on loopback as a registry would, so that their version ranges are resolved for real. */
export async function serveTarballs(tarballs: Iterable<string>): Promise<{ url: string; close(): Promise<void> }> {
  const bodies = new Map<string, string | Uint8Array>();
  const server = await serve(
    async ({ url }) => {
      const body = bodies.get(decodeURIComponent(new URL(url, 'http://127.0.0.1').pathname));
      return new HttpResponse(body === undefined ? 404 : 200, { body });
    },
    { host: '127.0.0.1', port: 0 },
  );
  for (const file of tarballs) {
    const manifest: Manifest = JSON.parse(await must(ROOT, 'tar', '-xOf', file, 'package/package.json'));
    const { name, version } = manifest;
    const bytes = readFileSync(file);
    const path = `/${name}/-/${version}.tgz`;
    const integrity = `sha512-${createHash('sha512').update(bytes).digest('base64')}`;
    const versions = { [version]: { ...manifest, dist: { tarball: new URL(path, server.url).href, integrity } } };
    bodies.set(path, bytes).set(`/${name}`, JSON.stringify({ name, 'dist-tags': { latest: version }, versions }));
  }
  return { url: new URL(server.url).href, close: () => server.close() };
}
