import type { Command } from 'commander';
import { requireDavUrl, withTransferFlags } from '../remote/flags.js';

export function addPut(program: Command): void {
  const command = program
    .command('put')
    .description('upload files or folders; run it again to resume')
    .usage('[options] <source...> <url>')
    .argument('<paths...>', 'local files or folders, then the URL of a file, or of the folder that takes them')
    .option('--follow-links', 'send what symbolic links inside a folder point to (default: skip them)')
    .option('--in-place', "write straight to the final name: it keeps a file's properties, but cannot resume");
  withTransferFlags(command).action(async (paths: string[], flags) => {
    const url = requireDavUrl(command, paths.at(-1) ?? '');
    if (paths.length < 2) command.error('Give what to upload before the URL');
    if (paths.includes('')) command.error('A source is empty');
    await (await import('./put.js')).put(paths.slice(0, -1), url, flags);
  });
}
