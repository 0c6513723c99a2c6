import type { Command } from 'commander';
import { requireDavUrl, withConnectionFlags } from '../remote/flags.js';

export function addLs(program: Command): void {
  const command = program
    .command('ls')
    .description('list a remote folder')
    .argument('<url>', 'a folder or a file')
    .option('-r, --recursive', 'list everything below it')
    .option('--json', 'print a JSON array');
  withConnectionFlags(command).action(async (url, flags) =>
    (await import('./ls.js')).ls(requireDavUrl(command, url), flags),
  );
}
