import type { Command } from 'commander';
import { requireDavUrl, withTransferFlags } from '../remote/flags.js';

export function addGet(program: Command): void {
  const command = program
    .command('get')
    .description('download a file or a folder; run it again to resume')
    .argument('<url>', 'a file or a folder')
    .argument('[target]', "a file, the folder that takes a file or a folder's contents, or - (default: its own name)");
  withTransferFlags(command).action(async (url, target, flags) => {
    if (target === '') command.error('The target is empty');
    await (await import('./get.js')).get(requireDavUrl(command, url), target, flags);
  });
}
