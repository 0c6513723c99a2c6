import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { CommandError } from './errors.js';

/** Asks on the terminal without showing the answer. Where input is piped, takes its first line. */
export function askSecret(question: string): Promise<string> {
  const terminal = process.stdin.isTTY === true;
  const silence = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input: process.stdin, output: silence, terminal });
  // After the echo is off, so that nothing typed at once can show.
  if (terminal) process.stderr.write(question);
  return new Promise<string>((resolve, reject) => {
    lines.once('line', (line) => resolve(line.replace(/^\ufeff/, '')));
    lines.once('close', () => reject(new CommandError('No password was given')));
  }).finally(() => {
    lines.close();
    if (terminal) process.stderr.write('\n');
  });
}
