import type { Command } from 'commander';

export function addTypes(program: Command): void {
  program
    .command('types')
    .description('print TypeScript declarations for an OpenAPI document')
    .argument('<document>', 'OpenAPI 3.0, 3.1 or Swagger 2.0, as JSON or YAML')
    .option('--folder <path>', "the folder that references may read in (default: the document's)")
    .option('--fetch', 'get the document and its references from the network, if they are URLs')
    .action(async (document, flags) => (await import('./types.js')).types(document, flags));
}
