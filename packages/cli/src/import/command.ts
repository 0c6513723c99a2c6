import type { Command } from 'commander';
import { requireDavUrl, withConnectionFlags } from '../remote/flags.js';

export function addImport(program: Command): void {
  const command = program
    .command('import')
    .description('import an exported calendar or address book into a Sabrewing server')
    .argument('<file>', 'an .ics or .vcf file')
    .argument('<url>', 'the server, or a calendar or address book on it, which is made if it is missing')
    .option('--replace', 'replace items that are there in another version');
  withConnectionFlags(command).action(async (file, url, flags) =>
    (await import('./import.js')).importFile(file, requireDavUrl(command, url), flags),
  );
}
