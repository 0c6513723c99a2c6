import { createBody, HttpResponse } from '@sabrewing/http-messages';
import { parseMimeType } from '@sabrewing/http-utils';
import type { Place } from '../../backend/types.js';
import type { MethodContext } from '../../core/plugin.js';
import { DavError } from '../../errors.js';
import { rebase } from '../../paths.js';
import { HistoryFiles } from './history-files.js';
import { Restore } from './restore.js';
import type { Vault } from './vault.js';

/** No form can send this type, so no other site's page can either. */
const COMMAND_TYPE = 'application/vnd.sabrewing.history+json';
const MAX_BYTES = 4096;

type Command = { action: 'purge' } | { action: 'restore'; time: number; dryRun: boolean };

/** `undefined` if the request is some other POST. */
export async function readCommand({ request }: MethodContext): Promise<Command | undefined> {
  if (parseMimeType(request.headers.get('content-type'))?.essence !== COMMAND_TYPE) return undefined;
  if ((request.body.length ?? Number.POSITIVE_INFINITY) > MAX_BYTES)
    throw new DavError(413, `A command needs a length of at most ${MAX_BYTES} bytes`);
  let body: { action?: unknown; at?: unknown; dryRun?: unknown };
  try {
    body = Object(JSON.parse(await request.text()));
  } catch (cause) {
    throw new DavError(400, 'The command is not JSON', { cause });
  }
  if (body.action === 'purge') return { action: 'purge' };
  const time = typeof body.at === 'string' && /(?:Z|[+-]\d\d:\d\d)$/.test(body.at) ? Date.parse(body.at) : Number.NaN;
  if (body.action !== 'restore' || Number.isNaN(time) || typeof body.dryRun !== 'boolean')
    throw new DavError(
      400,
      'A command is {"action":"purge"}, or like {"action":"restore","at":"2030-01-31T12:00:00Z","dryRun":true}',
    );
  return { action: 'restore', time, dryRun: body.dryRun };
}

/** A line of JSON for each step, with paths below the request's, and a last line with the time before the first. */
export async function restoreResponse(
  context: MethodContext,
  { time, dryRun }: { time: number; dryRun: boolean },
  vaultAt: (place: Place) => Vault,
): Promise<HttpResponse> {
  const { path, entry } = context.target;
  const root = entry ? path : ((await new HistoryFiles(context).spelling(path)) ?? path);
  const began = new Date(context.server.now() - 1).toISOString();
  const restore = await Restore.plan(context, root, time, vaultAt);
  if (dryRun) await restore.release();
  const below = (full: string): string => rebase(full, root, '');
  let running = false;
  async function* lines(): AsyncGenerator<string> {
    running = true;
    try {
      for await (const { action, path, kind, error, origin } of dryRun ? restore.steps : restore.apply()) {
        const from = action === 'move' && origin ? below(origin.address) : undefined;
        yield `${JSON.stringify({ action, path: below(path), kind, from, error })}\n`;
      }
    } finally {
      await restore.release();
    }
    yield `${JSON.stringify({ done: true, began })}\n`;
  }
  const steps = lines();
  const onRelease = (): void => void (running ? steps.return(undefined) : restore.release()).catch(() => {});
  const headers = { 'Content-Type': 'application/x-ndjson', 'Cache-Control': 'no-store' };
  return new HttpResponse(200, { headers, body: createBody(steps, { onRelease }) });
}
