import { type Command, InvalidArgumentError, Option } from 'commander';

/** The flags of every command that talks to a server. */
export interface ConnectionFlags {
  user?: string;
  auth?: 'basic' | 'digest' | 'ntlm' | 'bearer' | 'oauth1';
  proxy?: string;
  ca?: string;
  insecure?: boolean;
  timeout?: number;
  verbose?: boolean;
}

/** The flags of `get` and `put`. */
export interface TransferFlags extends ConnectionFlags {
  parallel: number;
  force?: boolean;
  quiet?: boolean;
}

function parseSeconds(text: string): number {
  if (/^\d{1,6}(?:\.\d+)?$/.test(text)) return Math.ceil(Number(text) * 1000);
  throw new InvalidArgumentError('It must be a number of seconds.');
}

function parseParallel(text: string): number {
  if (/^[1-9]\d?$/.test(text) && Number(text) <= 64) return Number(text);
  throw new InvalidArgumentError('It must be a number from 1 to 64.');
}

/** Not an argument parser, whose complaint would quote a password in the URL. */
export function requireUrl(command: Command, text: string): URL {
  if (!/^https?:\/\//i.test(text)) {
    command.error(`The URL must start with http:// or https://. Usage: ${command.name()} ${command.usage()}`);
  }
  if (!URL.canParse(text)) command.error("The URL's host or port is malformed");
  const url = new URL(text);
  const { user, auth } = command.opts<ConnectionFlags>();
  const needsName = auth === undefined ? user !== undefined : auth !== 'bearer' && auth !== 'oauth1';
  if (needsName && !user?.split(':')[0] && !url.username) command.error('A login needs a name: give --user NAME');
  return url;
}

/** The URL of a remote file or folder. A bare `#` or `?` would cut its name short, and so name another file. */
export function requireDavUrl(command: Command, text: string): URL {
  const url = requireUrl(command, text);
  if (url.href.includes('#')) command.error('A "#" in a URL must be written %23');
  // A query that holds a token, say, is sent on.
  if (url.href.includes('?') && !url.search.includes('=')) command.error('A "?" in a name must be written %3F');
  if (/%2f/i.test(url.pathname)) command.error('A name in the URL holds an encoded slash');
  return url;
}

export function withConnectionFlags(command: Command, moreSchemes: string[] = []): Command {
  const auth = new Option('--auth <scheme>', 'how to log in (default: the best that the server offers)');
  return command
    .option('-u, --user <name[:password]>', 'who logs in')
    .addOption(auth.choices(['basic', 'digest', 'ntlm', 'bearer', ...moreSchemes]))
    .option('--proxy <url>', 'an HTTP or SOCKS5 proxy (default: HTTP_PROXY, HTTPS_PROXY, ALL_PROXY and NO_PROXY)')
    .option('--ca <file>', 'trust the certificates in this PEM file')
    .option('--insecure', "do not check the server's certificate")
    .option('--timeout <seconds>', 'how long the server may be silent; 0 for ever (default: 300)', parseSeconds)
    .option('-v, --verbose', 'show requests and responses on standard error, with credentials hidden')
    .addHelpText(
      'after',
      '\nThe password comes from SABREWING_PASSWORD, from standard input, or from a prompt.' +
        '\nSo does the token of --auth bearer, from SABREWING_TOKEN.',
    );
}

export function withTransferFlags(command: Command): Command {
  return withConnectionFlags(
    command
      .option('-p, --parallel <count>', 'how many files at a time', parseParallel, 4)
      .option('--force', 'also send files whose size and modified time are the same on both sides')
      .option('-q, --quiet', 'print only failures and warnings')
      .addOption(new Option('-r, --recursive', 'folders always are').hideHelp()),
  );
}
