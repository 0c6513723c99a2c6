import type { Command } from 'commander';

export function addPasswd(program: Command): void {
  program
    .command('passwd')
    .description('add, change or remove a user in an htpasswd or htdigest file')
    .argument('<file>', 'the password file; it is created if it is missing')
    .argument('<name>', 'the user')
    .option('--digest', 'start a new file in htdigest format (an existing file keeps its format)')
    .option('--realm <realm>', 'the realm of an htdigest file (default: the one that it has, or Sabrewing)')
    .option('--delete', 'remove the user')
    .addHelpText('after', '\nThe password comes from SABREWING_PASSWORD, from standard input, or from a prompt.')
    .action(async (file, name, flags) => (await import('./passwd.js')).passwd(file, name, flags));
}
