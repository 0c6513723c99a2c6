import { type ChildProcess, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Daemon, freePort, locate, run, scratchFolder, startDaemon } from './programs.js';

export interface Ceph {
  s3: { endpoint: string; region: string; accessKeyId: string; secretAccessKey: string };
  stop(): Promise<void>;
}

/** One monitor and one storage daemon that keeps all in memory, with no login between them. */
function configuration(folder: string, fsid: string, monitorPort: number, gatewayPort: number): string {
  const settings = {
    fsid,
    mon_host: `v2:127.0.0.1:${monitorPort}`,
    public_addr: '127.0.0.1',
    cluster_addr: '127.0.0.1',
    auth_client_required: 'none',
    auth_cluster_required: 'none',
    auth_service_required: 'none',
    ms_mon_client_mode: 'crc',
    run_dir: folder,
    crash_dir: folder,
    admin_socket: '',
    log_file: '',
    mon_cluster_log_to_file: false,
    mon_data: join(folder, 'monitor'),
    mon_data_avail_crit: 0,
    mon_allow_pool_size_one: true,
    // Each pool that the gateway makes waits for this.
    paxos_propose_interval: 0.05,
    osd_data: join(folder, 'storage'),
    osd_objectstore: 'memstore',
    memstore_device_bytes: 4 * 2 ** 30,
    osd_crush_chooseleaf_type: 0,
    osd_pool_default_size: 1,
    osd_pool_default_pg_num: 1,
    osd_pool_default_pgp_num: 1,
    rgw_data: folder,
    rgw_frontends: `beast endpoint=127.0.0.1:${gatewayPort}`,
    rgw_thread_pool_size: 16,
  };
  return ['[global]', ...Object.entries(settings).map(([name, value]) => `${name} = ${value}`), ''].join('\n');
}

/** Starts Ceph's S3 gateway on a free loopback port, with one user and no bucket. */
export async function startCeph(): Promise<Ceph> {
  const folder = scratchFolder();
  const [fsid, monitorPort, gatewayPort] = [randomUUID(), await freePort(), await freePort()];
  const env = { CEPH_CONF: join(folder.path, 'ceph.conf') };
  writeFileSync(env.CEPH_CONF, configuration(folder.path, fsid, monitorPort, gatewayPort));
  for (const name of ['monitor', 'storage']) mkdirSync(join(folder.path, name));
  const keys = { accessKeyId: 'sabrewing', secretAccessKey: 'octopus-s3cret' };

  const daemons: Daemon[] = [];
  let storage: ChildProcess | undefined;
  async function stop(): Promise<void> {
    for (const daemon of daemons) await daemon.stop('SIGKILL');
    if (storage?.kill('SIGKILL')) await once(storage, 'exit');
    folder.remove();
  }
  async function step(program: string, ...args: string[]): Promise<void> {
    const { code, stderr } = await run(program, args, { env });
    if (code !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${stderr}`);
  }

  try {
    const map = join(folder.path, 'monitors');
    await step('monmaptool', '--create', '--fsid', fsid, '--addv', 'a', `[v2:127.0.0.1:${monitorPort}]`, map);
    await step('ceph-mon', '--id', 'a', '--mkfs', '--monmap', map);
    daemons.push(await startDaemon('ceph-mon', ['--id', 'a', '-f'], { env, port: monitorPort }));
    await step('ceph', 'osd', 'create');
    await step('ceph-osd', '--id', '0', '--mkfs');
    // It picks its own ports. The next step waits for it.
    storage = spawn(locate('ceph-osd'), ['--id', '0', '-f'], { env: { ...process.env, ...env }, stdio: 'ignore' });
    const user = ['--uid=dav', '--display-name=dav', `--access-key=${keys.accessKeyId}`];
    await step('radosgw-admin', 'user', 'create', ...user, `--secret-key=${keys.secretAccessKey}`);
    daemons.push(await startDaemon('radosgw', ['-f'], { env, port: gatewayPort, timeout: 100_000 }));
  } catch (error) {
    await stop();
    throw error;
  }
  return { s3: { endpoint: `http://127.0.0.1:${gatewayPort}`, region: 'default', ...keys }, stop };
}
