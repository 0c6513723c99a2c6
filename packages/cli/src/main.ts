import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { addBackup } from './backup/command.js';
import { addCheck } from './check/command.js';
import { oneLine } from './errors.js';
import { addGet } from './get/command.js';
import { addHistory } from './history/command.js';
import { addImport } from './import/command.js';
import { addLs } from './ls/command.js';
import { addPasswd } from './passwd/command.js';
import { addPut } from './put/command.js';
import { addRequest } from './request/command.js';
import { addServe } from './serve/command.js';
import { addShare } from './share/command.js';
import { addTypes } from './types/command.js';

/** Errors whose message is meant for the user. Any other is a fault of ours, and keeps its stack. */
const EXPECTED = new Set(['CommandError', 'DavSetupError', 'DigestAuthError']);

function complain(message: string): void {
  process.stderr.write(`sabrewing: ${oneLine(message)}\n`);
}

/**
 * Runs the `sabrewing` command with these arguments, and gives its exit code: 0, 1 for a failure, or 2 for a wrong
 * flag. For `serve`, that is when the server has stopped.
 */
export async function main(args: readonly string[]): Promise<number> {
  const { version }: { version: string } = createRequire(import.meta.url)('../package.json');
  const program = new Command('sabrewing')
    .description('Serve a folder over WebDAV, and work with remote files.')
    .version(version)
    .exitOverride()
    // What follows "=" in a misspelled flag may be a password.
    .configureOutput({
      outputError: (text) => complain(text.replace(/^error: /, '').replace(/^(unknown option '[^=']*)=.*'/s, "$1'")),
    });
  addServe(program);
  addCheck(program);
  addBackup(program);
  addPasswd(program);
  addLs(program);
  addGet(program);
  addPut(program);
  addImport(program);
  addHistory(program);
  addShare(program);
  addRequest(program);
  addTypes(program);
  try {
    await program.parseAsync(args, { from: 'user' });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof Error && EXPECTED.has(error.name))) throw error;
    complain(error.message);
    return 1;
  }
}
