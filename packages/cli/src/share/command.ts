import { type Command, InvalidArgumentError, Option } from 'commander';
import { requireDavUrl, withConnectionFlags } from '../remote/flags.js';

const SECONDS = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

function parseDuration(text: string): number {
  const [, number, unit] = /^(\d{1,6}(?:\.\d+)?)([smhdw])$/.exec(text) ?? [];
  const seconds = Number(number) * Number(Object.entries(SECONDS).find(([name]) => name === unit)?.[1]);
  if (seconds > 0) return Math.ceil(seconds * 1000);
  throw new InvalidArgumentError('It must be a time such as 30m, 12h, 7d or 2w.');
}

export function addShare(program: Command): void {
  const making = ['expires', 'upload', 'password'];
  const command = program
    .command('share')
    .description('make a link to a remote file or folder, for somebody who has no login')
    .argument('<url>', 'a file or a folder on a server that runs with --links')
    .option('--expires <time>', 'how long the link lasts, such as 7d (default: for ever)', parseDuration)
    .option('--upload', 'visitors may add to the folder, and see nothing')
    .option('--password [password]', 'what visitors must know (default: SABREWING_LINK_PASSWORD, or a prompt)')
    .addOption(new Option('--list', 'list your links at and below the URL').conflicts([...making, 'revoke']))
    .addOption(new Option('--revoke [id]', 'end the link with this id, or the link that the URL is').conflicts(making))
    .option('--json', 'print JSON');
  withConnectionFlags(command).action(async (url, flags) =>
    (await import('./share.js')).share(requireDavUrl(command, url), flags),
  );
}
