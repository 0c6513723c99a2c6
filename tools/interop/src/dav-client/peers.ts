import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatHtdigestEntry } from '@sabrewing/digest-auth';
import { startApache } from '../apache.js';
import { startNginx } from '../nginx.js';
import { type Daemon, freePort, scratchFolder, startDaemon } from '../programs.js';
import { startSabreDav } from '../sabre-dav.js';

/** A WebDAV server that serves the folder `root`. Those that want a login take ada, with the password "secret". */
export interface Peer {
  url: string;
  root: string;
  stop(): Promise<void>;
}

export async function inScratch(start: (folder: string, port: number, root: string) => Promise<Daemon>): Promise<Peer> {
  const scratch = scratchFolder();
  const [port, root] = [await freePort(), join(scratch.path, 'root')];
  mkdirSync(root);
  const daemon = await start(scratch.path, port, root).catch((error: unknown) => {
    scratch.remove();
    throw error;
  });
  return { url: `http://127.0.0.1:${port}`, root, stop: () => daemon.stop().finally(scratch.remove) };
}

/** With Digest, and with the redirects that add a slash. */
export const apachePeer = (): Promise<Peer> =>
  startApache({
    modules: ['dav', 'dav_fs', 'dir', 'authn_core', 'authn_file', 'authz_user', 'auth_digest'],
    directives({ state }) {
      writeFileSync(
        join(state, 'users'),
        `${formatHtdigestEntry({ name: 'ada', realm: 'dav', password: 'secret' })}\n`,
      );
      return `DavLockDB locks
        DirectoryIndex disabled
        <Location />
          Dav On
          AuthType Digest
          AuthName dav
          AuthUserFile users
          Require valid-user
        </Location>`;
    },
  });

export const nginxPeer = (): Promise<Peer> =>
  inScratch((folder, port, root) =>
    startNginx({
      folder,
      port,
      main: 'load_module /usr/lib/nginx/modules/ngx_http_dav_ext_module.so;',
      servers: `dav_ext_lock_zone zone=locks:1m;
        server {
          listen 127.0.0.1:${port};
          root ${root};
          client_max_body_size 0;
          dav_methods PUT DELETE MKCOL COPY MOVE;
          dav_ext_methods PROPFIND OPTIONS LOCK UNLOCK;
          dav_ext_lock zone=locks;
        }`,
    }),
  );

/** With Basic. */
export const rclonePeer = (): Promise<Peer> =>
  inScratch((folder, port, root) => {
    const flags = [
      '--addr',
      `127.0.0.1:${port}`,
      '--user',
      'ada',
      '--pass',
      'secret',
      '--config',
      join(folder, 'none'),
    ];
    return startDaemon('rclone', ['serve', 'webdav', root, ...flags], { port });
  });

export const sabrePeer = (): Promise<Peer> => inScratch(startSabreDav);

/** A calendar server, which takes any password. */
export const radicalePeer = (): Promise<Peer> =>
  inScratch((_, port, root) => {
    const flags = ['--server-hosts', `127.0.0.1:${port}`, '--auth-type', 'none', '--storage-filesystem-folder', root];
    return startDaemon('radicale', ['--config', '', ...flags], { port });
  });
