import { CommandError } from '../errors.js';
import { askSecret } from '../prompt.js';

let isInputTaken = false;

/** Keeps `secret` away from standard input, which holds a body. */
export function reserveInput(): void {
  isInputTaken = true;
}

/** A secret from the environment, or else from a prompt. Piped input gives one secret at most. */
export async function secret(variable: string, question: string): Promise<string> {
  const given = process.env[variable];
  if (given !== undefined) return given;
  const missing = new CommandError(`${question}: none was given. Set ${variable}`);
  if (isInputTaken && !process.stdin.isTTY) throw missing;
  isInputTaken = true;
  return askSecret(`${question}: `).catch(() => Promise.reject(missing));
}
