import { type Existing, isDavError, joinPath, type MethodContext, nameOf, type OpenFile } from '@sabrewing/dav-server';
import { createBody, HttpResponse } from '@sabrewing/http-messages';
import { percentEncode } from '@sabrewing/http-utils';
import type ZipStream from 'zip-stream';
import { dosTime, timeFields } from './zip-time.js';

type Archive = ZipStream & {
  /** The extra fields of the entry that is added next. */
  extra: Buffer | undefined;
};

async function createArchive(): Promise<Archive> {
  const { default: Zip } = await import('zip-stream');
  class WithExtraFields extends Zip {
    extra: Buffer | undefined;

    // zip-stream takes no extra fields, and this is where it shows the entry before writing it.
    override _normalizeEntry(entry: Parameters<ZipStream['_normalizeEntry']>[0]): void {
      super._normalizeEntry(entry);
      if (this.extra) entry.setExtra(this.extra);
    }
  }
  return new WithExtraFields({ zlib: { level: 0 }, forceLocalTime: true });
}

/** On Windows these would be steps in a path or a drive, and could lead out of the folder that is unpacked into. */
const harmless = (path: string): string => path.replace(/[\\:\p{Control}]/gu, '_');

async function fill(archive: Archive, context: MethodContext, folder: Existing, title: string): Promise<void> {
  const { tree } = context;
  const taken = new Set<string>();
  let stop: ((error: unknown) => void) | undefined;
  const closed = (): void => stop?.(new Error('The download has ended'));
  archive.once('close', closed);

  /** Two names can become one when they are made harmless. */
  function claim(wanted: string): string {
    let name = wanted;
    while (taken.has(name)) name += '_';
    taken.add(name);
    return name;
  }

  async function add(name: string, modified: number, content: OpenFile | string | undefined): Promise<void> {
    const size = typeof content === 'object' ? content.entry.size : 0;
    const body =
      typeof content === 'object'
        ? createBody(size === 0 ? '' : content.read({ start: 0, end: size - 1 }), { length: size })
        : undefined;
    const source = body?.stream();
    // Deflate at level 0, and not "store": a reader of the stream can then tell where each file ends.
    const details = {
      name,
      type: content === undefined ? 'directory' : 'file',
      date: dosTime(modified),
      store: false,
      // With a mode the entry counts as made on Unix. Without, some releases of unzip read its name as a DOS one.
      mode: content === undefined ? 0o755 : 0o644,
    } as const;
    await new Promise<void>((resolve, reject) => {
      stop = reject;
      if (archive.destroyed) return closed();
      archive.extra = timeFields(modified);
      archive.entry(source ?? (typeof content === 'string' ? content : null), details, (error) =>
        error ? reject(error) : resolve(),
      );
    }).finally(() => source?.destroy());
  }

  const missing: string[] = [];
  const leaveOut = (name: string, error: unknown): undefined => {
    if (!isDavError(error) || error.status >= 500) throw error;
    missing.push(`${name}: ${error.message}\n`);
    return undefined;
  };
  async function* membersOf(current: Existing, name: string): AsyncGenerator<Existing> {
    try {
      for await (const batch of tree.list(current)) yield* batch;
    } catch (error) {
      leaveOut(name, error);
    }
  }
  const folders: [Existing, string][] = [[folder, claim(title)]];
  for (const [current, base] of folders) {
    await add(base, current.concealed ? Date.now() : current.entry.modified, undefined);
    if (current.concealed) missing.push(`${base}: This is a drop box, and what is put in it cannot be read\n`);
    for await (const member of membersOf(current, base)) {
      const name = joinPath(base, harmless(nameOf(member.address)));
      if (member.entry.kind === 'file') {
        const file = await tree.open(member).catch((error: unknown) => leaveOut(name, error));
        if (file) await add(claim(name), file.entry.modified, file).finally(() => file.close());
      } else if (member.entry.linkTo === undefined) folders.push([member, claim(name)]);
      else missing.push(`${name}: This is a link to a folder, which could form a loop\n`);
    }
  }
  if (missing.length > 0) await add(claim('FILES-NOT-INCLUDED.txt'), Date.now(), missing.join(''));
  archive.finalize();
}

/** A folder as a zip that is made while it is sent. A failure cuts it off, so that it never looks whole. */
export async function zipResponse(context: MethodContext, folder: Existing, rootTitle: string): Promise<HttpResponse> {
  const title = harmless(nameOf(folder.address) || rootTitle).replace(/\/|^\.+$/g, '_');
  // A folder that cannot be listed gets its error now, and not an empty archive.
  for await (const _ of context.tree.list(folder)) break;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const archive = await createArchive();
    fill(archive, context, folder, title).catch((error: Error) => archive.destroy(error));
    yield* archive;
  }
  const fallback = title.replace(/[^\w. -]/g, '_');
  const headers = {
    'Content-Type': 'application/zip',
    'Content-Disposition': `attachment; filename="${fallback}.zip"; filename*=UTF-8''${percentEncode(title)}.zip`,
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
  };
  return new HttpResponse(200, { headers, body: chunks() });
}
