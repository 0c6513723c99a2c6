import type { Command } from 'commander';
import { withServeFlags } from '../serve/command.js';

export function addCheck(program: Command): void {
  const command = program
    .command('check')
    .description('say what is wrong with the settings, disks and services of serve, without serving');
  withServeFlags(command).action(async (folder, flags) => (await import('./check.js')).check(folder, flags));
}
