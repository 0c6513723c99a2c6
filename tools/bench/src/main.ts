// `pnpm bench [suite…]`. Each suite has a process of its own, and runs the built packages, as users get them.
import { spawnSync } from 'node:child_process';
import { cpus, release, totalmem, type } from 'node:os';
import { fileURLToPath } from 'node:url';

const SUITES = new Map([
  ['get', 'server/small-files.ts GET'],
  ['put', 'server/small-files.ts PUT'],
  ['propfind', 'server/listing.ts'],
  ['large', 'server/large-file.ts'],
  ['growth', 'server/growth.ts'],
  ['trees', 'server/trees.ts'],
  ['sync', 'server/sync.ts'],
  ['calendars', 'server/calendars.ts'],
  ['soak', 'server/soak.ts'],
  ['cluster', 'server/cluster.ts'],
  ['link-listing', 'link/listing.ts'],
  ['link-transfers', 'link/transfers.ts'],
  ['client', 'client/speed.ts'],
  ['client-memory', 'client/memory.ts'],
  ['dav-client', 'dav-client.ts'],
  ['xml', 'xml.ts'],
  ['oauth1', 'oauth1.ts'],
  ['footprint', 'footprint.ts'],
]);

const chosen = process.argv.length > 2 ? process.argv.slice(2) : [...SUITES.keys()];
const unknown = chosen.find((name) => !SUITES.has(name));
if (unknown) {
  console.error(`There is no suite "${unknown}". Choose from: ${[...SUITES.keys()].join(' ')}`);
  process.exit(2);
}
console.log(
  `${cpus().length} x ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()} ${release()}, Node ${process.version}`,
);
for (const name of chosen) {
  const [file = '', ...args] = SUITES.get(name)?.split(' ') ?? [];
  const script = fileURLToPath(new URL(file, import.meta.url));
  if (spawnSync(process.execPath, [...process.execArgv, script, ...args], { stdio: 'inherit' }).status !== 0)
    process.exitCode = 1;
}
