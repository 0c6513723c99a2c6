import { type Command, InvalidArgumentError, Option } from 'commander';

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('It must be a number from 0 to 65535.');
}

/** Gives a command the argument and flags of `serve`. */
export function withServeFlags(command: Command): Command {
  return command
    .argument('[folder]', 'the folder (default: ./share, which is created)')
    .option('--port <port>', 'the port; 0 picks a free one (default: 8080)', parsePort)
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
    .option('--config <file>', 'settings in YAML or JSON; flags win over them')
    .option('--read-only', 'refuse every change')
    .option('--prefix <path>', 'serve under this path, such as /dav')
    .option('--public-url <url>', "the share's whole URL as clients see it through a proxy")
    .option('--trust-proxy', 'believe X-Forwarded-For, -Host and -Proto')
    .option('--user <name:password>', 'a login; may be repeated', (user, users: string[] = []) => [...users, user])
    .option('--htpasswd <file>', 'logins from an htpasswd file (bcrypt, apr1 or SHA)')
    .option('--htdigest <file>', 'logins from an htdigest file')
    .addOption(
      new Option('--auth <scheme>', 'how users log in (default: digest with --htdigest, else basic)').choices([
        'basic',
        'digest',
      ]),
    )
    .option('--allow-anonymous', 'listen beyond this machine even with no login')
    .option('--tls-cert <file>', 'serve HTTPS with this PEM certificate chain')
    .option('--tls-key <file>', 'and this PEM key')
    .option('--no-http2', 'with TLS, offer only HTTP/1.1')
    .option(
      '--state-dir <folder>',
      'where locks, properties and uploads in progress go (default: .sabrewing in the folder)',
    )
    .option('--no-fsync', 'answer before a write is on the disk: faster, but a power cut can lose it')
    .option('--calendars', 'give each user calendars (CalDAV), in the folder calendars')
    .option('--contacts', 'give each user address books (CardDAV), in the folder addressbooks')
    .option('--sync', 'tell clients what has changed since they last asked (RFC 6578)')
    .option('--history', 'keep what is replaced or deleted for 30 days, at /.sabrewing-history/')
    .option('--metrics', 'show figures for Prometheus at /.sabrewing-metrics')
    .option('--no-browser', 'serve no web page for folders')
    .option('--links', 'let users make share links, which need no login')
    .option('--no-blocking', 'make no blocking file calls, for a slow network disk')
    .addOption(
      new Option('--log <format>', 'the access log on standard output (default: text)').choices([
        'text',
        'json',
        'none',
      ]),
    )
    .option('--quiet', 'the same as --log none');
}

export function addServe(program: Command): void {
  withServeFlags(program.command('serve').description('serve a folder over WebDAV')).action(async (folder, flags) =>
    (await import('./run.js')).runServe(folder, flags),
  );
}
