import { once } from 'node:events';
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { startPostgres } from '../postgres.js';
import { freePort, run, scratchFolder } from '../programs.js';
import { commandFor } from './processes.test-support.js';
import { eventually, newShare, openNode, services } from './services.test-support.js';

const ODD = 'p@:/ ?#%+ü';
const HBA = `local all all scram-sha-256
hostssl all certified all cert
hostssl all guarded all scram-sha-256
host all guarded all reject
hostnossl all bare all scram-sha-256
host all bare all reject
host all trusted all trust
host all old all password
host all all all scram-sha-256
`;

/** What stands for each `<NAME>` in a case. Every one leads to a server of this test, or to a free port. */
const places = {};
const fill = (text) => text.replace(/<(\w+)>/g, (_, name) => places[name]);
let folder = { path: '', remove() {} };
let secure = { url: '', async stop() {} };

const psql = (url, query) => run('psql', ['-XwAtc', query, url]);

async function makeCertificates() {
  const make = async (name, subject, ...more) => {
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', `${name}.key`];
    const args = ['req', '-x509', ...key, '-out', `${name}.crt`, '-subj', `/CN=${subject}`, ...more];
    expect(await run('openssl', args, { cwd: folder.path })).toMatchObject({ code: 0 });
  };
  const signed = ['-CA', 'ca.crt', '-CAkey', 'ca.key', '-addext', 'basicConstraints=CA:FALSE'];
  await make('ca', 'authority');
  await make('other', 'another authority');
  await make('server', 'localhost', ...signed, '-addext', 'subjectAltName=DNS:localhost');
  await make('client', 'certified', ...signed);
  writeFileSync(join(folder.path, 'index'), '');
  writeFileSync(join(folder.path, 'ca.cnf'), '[ca]\ndefault_ca=c\n[c]\ndatabase=index\ndefault_md=sha256\n');
  const ca = (...args) =>
    run('openssl', ['ca', '-config', 'ca.cnf', '-cert', 'ca.crt', '-keyfile', 'ca.key', ...args], { cwd: folder.path });
  await ca('-gencrl', '-crldays', '1', '-out', 'empty.crl');
  await ca('-revoke', 'server.crt');
  await ca('-gencrl', '-crldays', '1', '-out', 'revoked.crl');
}

async function start() {
  folder = scratchFolder();
  await makeCertificates();
  const read = (name) => [name, readFileSync(join(folder.path, name), 'utf8')];
  const files = { 'pg_hba.conf': HBA, ...Object.fromEntries(['ca.crt', 'server.crt', 'server.key'].map(read)) };
  secure = await startPostgres({ files, settings: ['ssl=on', 'ssl_ca_file=ca.crt', 'listen_addresses=127.0.0.1,::1'] });
  const [plain, tls] = [services.postgres, secure].map(({ url }) => new URL(url));
  Object.assign(places, {
    PORT: tls.port,
    HOST: tls.host,
    NAMED: `localhost:${tls.port}`,
    PLAIN: plain.host,
    FREE: await freePort(),
    SOCKETS: secure.sockets,
    SOCKETS_ENCODED: encodeURIComponent(secure.sockets),
    FILES: folder.path,
  });
  const role = (name, password = 'pw') => `create role "${name}" superuser login password '${password}';`;
  const roles = [
    ...['ada', 'certified', 'guarded', 'bare', 'trusted', 'old'].map((name) => role(name)),
    role('a@b', ODD),
    role('raw', 'a#b?c+d'),
  ];
  for (const statement of [roles.join(''), 'create database ada', 'create database files', 'create database "a/b ü"']) {
    expect(await psql(secure.url, statement)).toMatchObject({ code: 0 });
  }
  await psql(
    services.postgres.url,
    `${role('ada')} alter role ada set default_transaction_read_only = on; ${role('bea')}`,
  );
  const passwords = `# a comment\r\nelsewhere:*:*:*:no\r\n127.0.0.1:${tls.port}:files:ada:pw\r\n*:*:*:a@b:${ODD.replace(':', '\\:')}\n`;
  writeFileSync(join(folder.path, 'passwords'), passwords, { mode: 0o600 });
  writeFileSync(join(folder.path, 'exposed'), passwords, { mode: 0o644 });
  writeFileSync(
    join(folder.path, 'services'),
    fill('[other]\nport=<FREE>\n[dav]\nhost=127.0.0.1\nport=<PORT>\nuser=ada\npassword=pw\ndbname=files\n'),
  );
  mkdirSync(join(folder.path, 'home/.postgresql'), { recursive: true });
  copyFileSync(join(folder.path, 'ca.crt'), join(folder.path, 'home/.postgresql/root.crt'));
  copyFileSync(join(folder.path, 'passwords'), join(folder.path, 'home/.pgpass'));
}

/** Whatever a case leaves out, it reaches no server and no file of the machine. Left to itself, psql would prefer TLS. */
function setEnvironment(own = {}) {
  for (const name of Object.keys(process.env)) if (name.startsWith('PG')) vi.stubEnv(name, undefined);
  const env = {
    PGHOST: '127.0.0.1',
    PGPORT: '<FREE>',
    PGSYSCONFDIR: '<FILES>',
    HOME: '<FILES>',
    PGSSLMODE: 'allow',
    ...own,
  };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value && fill(value));
}

const SEEN = (condition) => `select distinct datname, usename, client_addr, ssl, client_dn
  from pg_stat_activity join pg_stat_ssl using (pid) where ${condition}`;

/** How a node and psql connect with the same settings, as the server sees it. `ours` is an error if the node fails. */
async function compare(url, { psqlSslModes, ...env } = {}) {
  setEnvironment(env);
  const { stdout: theirs } = await psql(fill(url), SEEN('pid = pg_backend_pid()'));
  const share = newShare({ postgres: fill(url), psqlSslModes });
  vi.stubEnv('PGAPPNAME', share.schema);
  try {
    await openNode(share).backend.ready();
  } catch (error) {
    expect(error.message).not.toMatch(/:pw|\n/);
    return { theirs, ours: error };
  }
  setEnvironment();
  const seen = await Promise.all(
    [secure, services.postgres].map(({ url }) => psql(url, SEEN(`application_name = '${share.schema}'`))),
  );
  return { theirs, ours: seen.map(({ stdout }) => stdout).join('') };
}

const ADA = 'postgres://ada:pw@<HOST>/files';
const BY_NAME = 'postgres://ada:pw@<NAMED>/files';
const ROOT = 'sslrootcert=<FILES>/ca.crt';

const TAKEN = [
  ['postgresql://ada:pw@<HOST>'],
  ['postgres://ada:pw@<HOST>?dbname=files'],
  ['postgres://x:y@127.0.0.1:<FREE>/z?host=127.0.0.1&port=<PORT>&user=ada&password=pw&dbname=files&'],
  [`postgres://a%40b:${encodeURIComponent(ODD)}@<HOST>/a%2Fb%20%C3%BC`],
  ['postgres://raw:a#b?c+d@<HOST>/files'],
  ['postgres://<HOST>/files?%75ser=raw&password=a#b?c+d'],
  ['postgres://ada:pw@[::1]:<PORT>/files'],
  ['postgres://ada:pw@/files?host=<SOCKETS>&port=<PORT>&sslmode=verify-full'],
  ['postgres://ada:pw@<SOCKETS_ENCODED>:<PORT>/files'],
  ['postgres://ada:pw@127.0.0.1:<FREE>,[::1]:<PORT>,<HOST>/files'],
  ['postgres://ada:pw@/files?host=<FILES>,127.0.0.1&port=<PORT>'],
  ['postgres://ada:pw@<PLAIN>,<HOST>/postgres?target_session_attrs=read-write'],
  ['postgres://ada:pw@/files?hostaddr=127.0.0.1&port=<PORT>', { PGHOST: undefined }],
  [
    `${ADA}?connect_timeout=5&keepalives=1&keepalives_idle=9&client_encoding=UTF8&gssencmode=disable&options=-c%20work_mem%3D1MB`,
  ],
  [`host=127.0.0.1 port = <PORT> user='a@b' password='${ODD}' dbname=a/b\\ ü`],
  ['postgres://', { PGHOST: '127.0.0.1', PGPORT: '<PORT>', PGUSER: 'ada', PGPASSWORD: 'pw', PGDATABASE: 'files' }],
  ['postgres://ada@<HOST>/files?passfile=<FILES>/passwords'],
  ['postgres://a%40b@<HOST>/files', { PGPASSFILE: '<FILES>/passwords' }],
  ['postgres://ada@<HOST>/files', { HOME: '<FILES>/home' }],
  ['postgres:///ada?service=dav', { PGSERVICEFILE: '<FILES>/services', PGUSER: 'nobody' }],
  ['postgres://guarded:pw@<HOST>/files', { PGSSLMODE: undefined }],
  [`${BY_NAME}?sslmode=verify-full&${ROOT}&channel_binding=require&ssl_min_protocol_version=TLSv1.3`],
  [`${BY_NAME}?sslmode=require&${ROOT}&sslcrl=<FILES>/empty.crl`],
  [`postgres://ada:pw@localhost:<PORT>/files?hostaddr=::1&sslmode=verify-full&${ROOT}`],
  [`${BY_NAME}?ssl=true`, { HOME: '<FILES>/home' }],
  [BY_NAME, { PGSSLMODE: 'verify-full', PGSSLROOTCERT: '<FILES>/ca.crt' }],
  [
    `postgres://certified@<NAMED>/files?sslmode=verify-full&${ROOT}&sslcert=<FILES>/client.crt&sslkey=<FILES>/client.key`,
  ],
];

const REFUSED = [
  ['postgres://ada@<HOST>/files', /wants a password/],
  ['postgres://old@<HOST>/files', /wants a password/],
  ['postgres://ada@<HOST>/files?passfile=<FILES>/exposed', /others can read/],
  ['postgres://ada:no@<HOST>,<PLAIN>/files', /password authentication failed/],
  [`${ADA}?options=-c%20work_mem%3Dlots`, /work_mem/],
  [`${ADA}?options=-c%20no_such%3D1`, /no_such/],
  [`${ADA}?options=-c%20shared_buffers%3D1GB`, /shared_buffers/],
  [`${ADA}?options=nonsense`, /nonsense/],
  [`${ADA}?sslmode=verify-full&sslrootcert=<FILES>/missing.pem`, /sslrootcert .*missing\.pem/],
  [`${ADA}?sslmode=verify-full&sslrootcert=<FILES>/services`, /sslrootcert .*PEM/],
  [`${BY_NAME}?sslmode=verify-full&${ROOT}&sslcert=<FILES>/client.crt&sslkey=<FILES>/other.key`, /sslkey/],
  [`${BY_NAME}?sslmode=verify-full&${ROOT}&sslcrl=<FILES>/revoked.crl`, /CERT_REVOKED/],
  [`${ADA}?sslmode=verify-full&${ROOT}`, /ALTNAME/],
  [`${ADA}?sslmode=disable&channel_binding=require`, /channel_binding/],
  [`postgres://trusted@<NAMED>/files?sslmode=require&${ROOT}&channel_binding=require`, /channel_binding/],
  [`postgres://old:pw@<NAMED>/files?sslmode=require&${ROOT}&channel_binding=require`, /channel_binding/],
  [`${ADA}?gssencmode=require`, /gssencmode/],
  [`${ADA}?target_session_attrs=standby`, /target_session_attrs/],
  ['postgres://ada:pw@/files?host=127.0.0.1,::1,127.0.0.1&port=<PORT>,<PORT>', /one for each host/],
  ['postgres:///?service=absent', /service/],
];

const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];

export function urls() {
  beforeAll(start);
  afterAll(() => secure.stop().finally(folder.remove));
  beforeEach(() => setEnvironment());
  afterEach(() => void vi.unstubAllEnvs());

  test.each(TAKEN)('connects as psql does to %s', async (url, env) => {
    const { ours, theirs } = await compare(url, env);
    expect([ours, theirs]).toEqual([theirs, expect.stringMatching(/\|/)]);
  });

  test.each(REFUSED)('takes %s for a wrong setting, as psql does', async (url, message) => {
    const { ours, theirs } = await compare(url);
    expect([ours.message, theirs]).toEqual([expect.stringMatching(message), '']);
    expect(ours.code).toMatch(/WRONG_SETTING|ACCESS_DENIED|INVALID_OPTION/);
  });

  test.each(MODES)('with psqlSslModes, sslmode=%s does what it does for psql', async (mode) => {
    const logins = ['ada:pw@<HOST>', 'guarded:pw@<HOST>', 'bare:pw@<HOST>', 'bea:pw@<PLAIN>'];
    const cases = [
      ...logins.map((login) => [login, '']),
      ...['ca', 'other'].map((ca) => [logins[0], `&sslrootcert=<FILES>/${ca}.crt`]),
    ];
    for (const [login, roots] of cases) {
      const { ours, theirs } = await compare(`postgres://${login}/postgres?sslmode=${mode}${roots}`, {
        psqlSslModes: true,
      });
      expect([login, roots, ours instanceof Error ? '' : ours]).toEqual([login, roots, theirs]);
    }
  });

  test.each([
    ...['allow', 'prefer', 'require', 'verify-ca'].map((mode) => [`sslmode=${mode}&${ROOT}`]),
    ['sslmode=require'],
    ['ssl=true'],
    ['sslnegotiation=postgres', { PGSSLMODE: 'prefer' }],
  ])('without it, %s checks the certificate in full, never does without TLS, and says so', async (query, env) => {
    for (const server of ['ada:pw@<HOST>', 'bea:pw@<PLAIN>']) {
      const { ours } = await compare(`postgres://${server}/postgres?${query}`, env);
      expect(ours).toMatchObject({
        code: 'WRONG_SETTING',
        message: expect.stringMatching(/taken as verify-full.*psqlSslModes/),
      });
    }
  });

  test.each(['sslmode=no-verify', 'ssl=no-verify', 'sslmode=require&uselibpqcompat=true&statement_timeout=9000'])(
    "takes the driver's own %s",
    async (query) => {
      expect((await compare(`${ADA}?${query}`)).ours).toBe('files|ada|127.0.0.1|t|\n');
    },
  );

  test.each([
    ['ada:pw', 'scram-sha-256', true],
    ['ada:pw', '!password,!none', true],
    ['old:pw', 'scram-sha-256', false],
    ['trusted', '!none', false],
  ])('logs in as %s under require_auth=%s: %s', async (login, methods, taken) => {
    const { ours } = await compare(`postgres://${login}@<HOST>/files?require_auth=${methods}`);
    expect(String(ours)).toMatch(taken ? /^files/ : /require_auth/);
  });

  test('passes over a silent host, and follows the primary to the next host', async () => {
    const silent = createServer((socket) => socket.resume());
    await once(silent.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void silent.close());
    const postgres = fill(
      `postgres://ada:pw@127.0.0.1:${silent.address().port},<PLAIN>,<HOST>/postgres?connect_timeout=1`,
    );
    const node = openNode(newShare({ postgres }));
    expect(await node.status('MKCOL', '/d')).toBe(201);
    await secure.crash(async () => {
      const message = expect.stringMatching(/ECONNREFUSED.*no answer.*read-only/);
      await eventually(() => node.backend.ready().catch((error) => error)).toMatchObject({
        code: 'UNAVAILABLE',
        message,
      });
    });
    await eventually(() => node.status('MKCOL', '/d/e')).toBe(201);
  });

  test('serve ends by itself when a password is missing, and warns of a parameter that it does not know', async () => {
    const { args, ...options } = commandFor(
      newShare({ postgres: fill('postgres://ada@<HOST>/files?pgbouncer=true') }),
      { port: 0 },
    );
    const { code, stderr } = await run(process.execPath, args, { ...options, timeout: 30_000 });
    expect([code, stderr.trim().split('\n')]).toEqual([
      1,
      [expect.stringContaining('"pgbouncer"'), expect.stringContaining('wants a password')],
    ]);
  });
}
