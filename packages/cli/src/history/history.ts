import { createInterface } from 'node:readline';
import type { ClientResponse } from '@sabrewing/client';
import { CommandError } from '../errors.js';
import { connect } from '../remote/connect.js';
import { plainly } from '../remote/failures.js';
import type { ConnectionFlags } from '../remote/flags.js';
import { counted, shown } from '../remote/terminal.js';

interface HistoryFlags extends ConnectionFlags {
  yes?: boolean;
}

interface Step {
  action: string;
  path: string;
  kind?: string;
  error?: string;
  from?: string;
  done?: true;
  began?: string;
}

type Send = (command: object) => Promise<ClientResponse>;

async function commandsTo(url: URL, flags: ConnectionFlags): Promise<Send> {
  const { remote } = await connect(url, flags);
  return async (command) => {
    const response = await remote.request('POST', url.origin + url.pathname + url.search, {
      headers: { 'Content-Type': 'application/vnd.sabrewing.history+json' },
      body: JSON.stringify(command),
      throwOnError: false,
      redirects: false,
      stream: true,
    });
    const { status, headers } = response;
    if (status === 200 && /^application\/(?:x-nd)?json/.test(headers.get('content-type') ?? '')) return response;
    const message = /message[^>]*>([^<]{1,300})</.exec(await response.text())?.[1];
    if (status === 401) throw new CommandError('The server wants a login, or refused this one (401). See --user');
    if ([200, 404, 405, 501].includes(status))
      throw new CommandError('The server keeps no history here. It needs --history');
    throw new CommandError(`The server refused (${status})${message ? `: ${message}` : ''}`);
  };
}

/** Prints each step that `tells` picks, and gives them all. */
async function follow(
  response: ClientResponse,
  tells: (step: Step) => boolean,
): Promise<{ steps: Step[]; began: string | undefined }> {
  const steps: Step[] = [];
  for await (const line of createInterface({ input: response.body.stream() })) {
    const step: Step = JSON.parse(line);
    if (step.done) return { steps, began: step.began };
    steps.push(step);
    const name = `${step.path || '.'}${step.kind === 'folder' ? '/' : ''}${step.from ? ` from ${step.from}` : ''}${step.error ? `: ${step.error}` : ''}`;
    if (tells(step)) process.stdout.write(`${shown(`${(step.error ? 'skip' : step.action).padEnd(8)} ${name}`)}\n`);
  }
  throw new CommandError('The answer broke off. Run the command again to do the rest');
}

async function confirmed(question: string, { yes }: HistoryFlags): Promise<boolean> {
  if (yes || !process.stdin.isTTY) return yes === true;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await new Promise<string>((resolve) =>
    terminal.on('close', () => resolve('')).question(`${question} [y/N] `, resolve),
  );
  terminal.close();
  return /^y(?:es)?$/i.test(answer.trim());
}

export function restore(url: URL, flags: HistoryFlags & { at: Date; dryRun?: boolean }): Promise<void> {
  return plainly(async () => {
    const send = await commandsTo(url, flags);
    const command = { action: 'restore', at: flags.at.toISOString() };
    const say = (line: string): void => void process.stderr.write(`${line}\n`);
    const { steps: planned } = await follow(await send({ ...command, dryRun: true }), () => true);
    const count = (steps: Step[]): number => steps.filter(({ action, error }) => action !== 'lost' && !error).length;
    if (planned.some(({ action }) => action === 'lost'))
      say('What is marked "lost" is not in the history, and stays as it is.');
    if (planned.length === 0) return say(`The history knows of nothing to change for ${command.at}.`);
    if (count(planned) === 0) throw new CommandError('None of that can be restored');
    const changes = counted(count(planned), 'change');
    if (flags.dryRun || !(await confirmed(`Make ${changes}?`, flags)))
      return say(`Nothing was changed. To make ${changes}, run: --at ${command.at} --yes`);
    const { steps: done, began } = await follow(
      await send({ ...command, dryRun: false }),
      ({ error }) => error !== undefined,
    );
    say(`Made ${counted(count(done), 'change')}. To undo that, restore with --at ${began}`);
    const failures = done.length - count(done);
    if (failures > 0) throw new CommandError(`The restore is incomplete: ${counted(failures, 'failure')}`);
  });
}

export function purge(url: URL, flags: HistoryFlags): Promise<void> {
  return plainly(async () => {
    const send = await commandsTo(url, flags);
    if (!(await confirmed(`Remove the history of ${shown(url.pathname)} for good?`, flags)))
      throw new CommandError('Nothing was purged. It cannot be undone, so it needs a yes or --yes');
    const { purged } = await (await send({ action: 'purge' })).json<{ purged: number }>();
    process.stdout.write(`Purged ${counted(purged, 'version')}\n`);
  });
}
