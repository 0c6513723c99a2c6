import { invalid } from '../../errors.js';
import type { Pairs } from './connection-string.js';
import { readService } from './user-files.js';

/** libpq's keywords, each with the environment variable that stands in for it. */
const VARIABLES: Record<string, string> = {
  application_name: 'PGAPPNAME',
  channel_binding: 'PGCHANNELBINDING',
  connect_timeout: 'PGCONNECT_TIMEOUT',
  dbname: 'PGDATABASE',
  gssencmode: 'PGGSSENCMODE',
  host: 'PGHOST',
  hostaddr: 'PGHOSTADDR',
  load_balance_hosts: 'PGLOADBALANCEHOSTS',
  options: 'PGOPTIONS',
  passfile: 'PGPASSFILE',
  password: 'PGPASSWORD',
  port: 'PGPORT',
  require_auth: 'PGREQUIREAUTH',
  requirepeer: 'PGREQUIREPEER',
  service: 'PGSERVICE',
  ssl_max_protocol_version: 'PGSSLMAXPROTOCOLVERSION',
  ssl_min_protocol_version: 'PGSSLMINPROTOCOLVERSION',
  sslcert: 'PGSSLCERT',
  sslcertmode: 'PGSSLCERTMODE',
  sslcrl: 'PGSSLCRL',
  sslcrldir: 'PGSSLCRLDIR',
  sslkey: 'PGSSLKEY',
  sslmode: 'PGSSLMODE',
  sslnegotiation: 'PGSSLNEGOTIATION',
  sslrootcert: 'PGSSLROOTCERT',
  target_session_attrs: 'PGTARGETSESSIONATTRS',
  user: 'PGUSER',
};

const WITHOUT_VARIABLE = 'fallback_application_name keepalives keepalives_idle replication requiressl sslpassword';
/** The driver's own, which psql does not know. */
const OF_THE_DRIVER =
  'idle_in_transaction_session_timeout lock_timeout query_timeout ssl statement_timeout uselibpqcompat';
/** These tune what Node cannot set, or belong to a way of logging in that the driver does not have. */
const WITHOUT_EFFECT = `client_encoding gssdelegation gsslib keepalives_count keepalives_interval krbsrvname
  max_protocol_version min_protocol_version sslcompression sslsni tcp_user_timeout`;

const KNOWN = new Set([
  ...Object.keys(VARIABLES),
  ...`${WITHOUT_VARIABLE} ${OF_THE_DRIVER} ${WITHOUT_EFFECT}`.split(/\s+/),
]);

/** Each keyword's value: from the connection string, or else its service, or else the environment. */
export class Keywords {
  readonly #written: Map<string, string>;

  constructor(pairs: Pairs, warn: (message: string) => void) {
    const filled = (all: Pairs): Pairs => all.filter(([, value]) => value !== '');
    this.#written = new Map(filled(pairs));
    const service = this.get('service');
    const all = [...(service === undefined ? [] : readService(service)), ...pairs];
    this.#written = new Map(filled(all));
    // psql stops at these. But one URL often serves several programs, each of which adds its own.
    for (const [keyword, value] of all.filter(([name]) => !KNOWN.has(name))) {
      const named = value !== '' && /^[a-z_-]{1,40}$/i.test(keyword) ? `"${keyword}"` : 'a parameter';
      warn(`postgres has ${named}, which PostgreSQL does not know, so it is ignored`);
    }
  }

  /** Without a look at the environment. */
  written(keyword: string): string | undefined {
    return this.#written.get(keyword);
  }

  get(keyword: string): string | undefined {
    const variable = VARIABLES[keyword];
    return this.#written.get(keyword) ?? ((variable && process.env[variable]) || undefined);
  }

  oneOf<const Value extends string>(keyword: string, values: readonly Value[]): Value | undefined {
    const given = this.get(keyword);
    const value = values.find((known) => known === given);
    if (given !== value) throw this.invalid(keyword, `one of ${values.join(', ')}`);
    return value;
  }

  /** `undefined` also for 0 and less, which mean no limit. */
  positive(keyword: string): number | undefined {
    const given = this.get(keyword);
    if (given === undefined) return undefined;
    const value = Number.parseInt(given, 10);
    if (Number.isNaN(value)) throw this.invalid(keyword, 'a number');
    return value > 0 ? value : undefined;
  }

  invalid(keyword: string, rule: string): Error {
    return invalid(this.#written.has(keyword) ? `${keyword} in postgres` : (VARIABLES[keyword] ?? keyword), rule);
  }
}
