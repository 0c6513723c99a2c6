import { type Command, InvalidArgumentError } from 'commander';
import { requireDavUrl, withConnectionFlags } from '../remote/flags.js';
import { parseMoment } from './moment.js';

function requireMoment(text: string): Date {
  const moment = parseMoment(text, new Date());
  if (moment) return moment;
  throw new InvalidArgumentError(
    'It must be a past time such as "2030-01-31 14:30", or so long ago, such as 2h or 3d.',
  );
}

export function addHistory(program: Command): void {
  const restore = program
    .command('restore')
    .description('bring a remote folder or file back to how it was; the server needs --history')
    .argument('<url>', 'the folder or file, which may have been deleted')
    .requiredOption(
      '--at <time>',
      'such as "2030-01-31 14:30" in your time zone, or 2h for two hours ago',
      requireMoment,
    )
    .option('-n, --dry-run', 'only show what would change')
    .option('-y, --yes', 'go on without asking');
  withConnectionFlags(restore).action(async (url, flags) =>
    (await import('./history.js')).restore(requireDavUrl(restore, url), flags),
  );

  const purge = program
    .command('purge')
    .description("remove all that a server's history has of a path, for good")
    .argument('<url>', 'the folder or file. What is there now stays')
    .option('-y, --yes', 'go on without asking');
  withConnectionFlags(purge).action(async (url, flags) =>
    (await import('./history.js')).purge(requireDavUrl(purge, url), flags),
  );
}
