import type { Command } from 'commander';

export function addBackup(program: Command): void {
  program
    .command('backup')
    .description("copy a served folder's state, also while its server runs; the files themselves are not copied")
    .argument('[folder]', 'the served folder (default: ./share)')
    .requiredOption('--to <folder>', 'where the copy goes; an earlier one there is replaced')
    .option('--config <file>', 'the settings of the server')
    .option('--state-dir <folder>', 'as for serve')
    .action(async (folder, flags) => (await import('./backup.js')).backup(folder, flags));
}
