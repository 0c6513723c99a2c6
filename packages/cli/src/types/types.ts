import { createClient } from '@sabrewing/client';
import { isServiceError, type Unsupported } from '@sabrewing/service-client';
import { openApiTypes } from '@sabrewing/service-client/openapi';
import { CommandError, oneLine } from '../errors.js';
import { toStdout } from '../remote/stdout.js';

interface TypesFlags {
  folder?: string;
  fetch?: boolean;
}

/** The library's messages name its options, and here those are flags. */
const withFlags = (text: string): string => text.replace(/\b([Tt]he) option (folder|fetch)\b/, '$1 flag --$2');

function warn(found: readonly Unsupported[]): void {
  for (const { name, path, reason = '' } of found)
    process.stderr.write(`sabrewing: ${oneLine(`${name}: ${path} ${withFlags(reason)}`)}\n`);
}

export async function types(document: string, { folder, fetch }: TypesFlags): Promise<void> {
  const client = fetch ? createClient({ proxy: 'env', timeout: 60_000 }) : undefined;
  const text = await openApiTypes(document, { folder, fetch: client?.fetch, onUnsupported: warn }).catch(
    (error: unknown) => {
      throw isServiceError(error)
        ? new CommandError(withFlags(error.message).replace(/\n +/g, ' '), { cause: error })
        : error;
    },
  );
  await toStdout([Buffer.from(text)]);
}
