import { type Command, Option } from 'commander';
import { requireUrl, withConnectionFlags } from '../remote/flags.js';
import type { RequestFlags } from './request.js';

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const SIGNATURE_METHODS = ['HMAC-SHA1', 'HMAC-SHA256', 'HMAC-SHA512', 'RSA-SHA1', 'RSA-SHA256', 'PLAINTEXT'];
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** Not in argument parsers, whose complaints would quote a secret. */
function check(command: Command, method: string, flags: RequestFlags): void {
  if (!TOKEN.test(method)) command.error('The method comes first, as in: request GET https://example.org/');
  if (flags.header?.some((line) => !TOKEN.test(line.slice(0, Math.max(0, line.indexOf(':')))))) {
    command.error('--header takes "Name: value"');
  }
  if (flags.form?.some((pair) => !pair.includes('='))) command.error('--form takes NAME=VALUE');
  if (flags.output === '') command.error('--output takes a file, or - for standard output');
  if (flags.auth === 'oauth1' && !flags.consumerKey) command.error('OAuth 1 needs --consumer-key');
  if (flags.consumerKey && (flags.auth !== 'oauth1' || flags.user)) command.error('Give one kind of login, not two');
}

export function addRequest(program: Command): void {
  const oauth = (flags: string, help: string): Option => new Option(flags, help).implies({ auth: 'oauth1' });
  const command = program
    .command('request')
    .description('send one HTTP request, and print the body of the response')
    .argument('<method>', 'such as GET or PROPFIND')
    .argument('<url>')
    .option('-H, --header <line>', '"Name: value"; may be repeated', collect)
    .addOption(new Option('-d, --data <body>', 'text, @FILE, or @- for standard input').conflicts(['json', 'form']))
    .addOption(new Option('--json <body>', 'the same, sent as application/json').conflicts('form'))
    .option('-f, --form <name=value>', 'a URL-encoded field; may be repeated', collect)
    .option('-i, --include', "print the response's status line and headers too")
    .option('-o, --output <file>', 'save the body of a success, once it is whole')
    .option('-L, --follow', 'follow redirects');
  withConnectionFlags(command, ['oauth1'])
    .optionsGroup('OAuth 1:')
    .addOption(oauth('--consumer-key <key>', 'its secret comes from SABREWING_CONSUMER_SECRET or a prompt'))
    .addOption(oauth('--token <token>', 'its secret comes from SABREWING_TOKEN_SECRET or a prompt'))
    .addOption(
      oauth('--signature-method <name>', '(default: HMAC-SHA1, or RSA-SHA1 with a key)').choices(SIGNATURE_METHODS),
    )
    .addOption(oauth('--private-key <file>', 'a PEM key, for RSA'))
    .addOption(oauth('--placement <place>', '(default: header)').choices(['header', 'query', 'body']))
    .addOption(oauth('--realm <realm>', 'the realm in the header'))
    .addOption(oauth('--callback <url>', 'to ask for a request token'))
    .addOption(oauth('--verifier <code>', 'to ask for an access token'))
    .addOption(oauth('--body-hash', 'sign a body that is not a form'))
    .action(async (method: string, url: string, flags: RequestFlags) => {
      check(command, method, flags);
      await (await import('./request.js')).request(method.toUpperCase(), requireUrl(command, url), flags);
    });
}
