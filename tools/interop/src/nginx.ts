import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Daemon, startDaemon } from './programs.js';

export interface NginxOptions {
  /** A scratch folder for its configuration and temporary files. */
  folder: string;
  /** A port that `servers` listens on, at 127.0.0.1. */
  port: number;
  /** The `server` blocks. */
  servers: string;
  /** Top-level lines, such as `load_module`. */
  main?: string;
}

/** Starts nginx as one process, under the user who runs the tests. */
export function startNginx({ folder, port, servers, main = '' }: NginxOptions): Promise<Daemon> {
  const temporary = join(folder, 'nginx-temporary');
  mkdirSync(temporary, { recursive: true });
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${temporary};`);
  const config = join(folder, 'nginx.conf');
  writeFileSync(
    config,
    `${main}
    daemon off;
    master_process off;
    ${process.getuid?.() === 0 ? 'user root;' : ''}
    pid ${join(folder, 'nginx.pid')};
    error_log stderr;
    events {}
    http {
      access_log off;
      ${paths.join('\n')}
      ${servers}
    }`,
  );
  return startDaemon('nginx', ['-p', folder, '-c', config, '-e', 'stderr'], { port });
}
