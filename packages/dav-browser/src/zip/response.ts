import { type Existing, isDavError, joinPath, type MethodContext, nameOf, type Tree } from '@sabrewing/dav-server';
import { createBody, HttpResponse } from '@sabrewing/http-messages';
import { percentEncode } from '@sabrewing/http-utils';
import { writeZip, type ZipEntry } from './writer.js';

const MAX_NAMED_AS_MISSING = 10_000;

/** On Windows these would be steps in a path or a drive, and could lead out of the folder that is unpacked into. */
const harmless = (path: string): string => path.replace(/[\\:\p{Control}]/gu, '_');

/** Two names in a folder can become one when they are made harmless. Both then hold an underscore. */
function claim(taken: Set<string>, wanted: string): string {
  let name = wanted;
  while (taken.has(name)) name += '_';
  if (name.includes('_')) taken.add(name);
  return name;
}

/** A file is open until the next entry is asked for. */
async function* entriesOf(tree: Tree, top: Existing, title: string): AsyncGenerator<ZipEntry> {
  const missing: string[] = [];
  let unnamed = 0;
  const miss = (name: string, why: string): undefined => {
    if (missing.length < MAX_NAMED_AS_MISSING) missing.push(`${name}: ${why}\n`);
    else unnamed++;
    return undefined;
  };
  const leaveOut = (name: string, error: unknown): undefined => {
    if (!isDavError(error) || error.status >= 500) throw error;
    return miss(name, error.message);
  };
  async function* membersOf(folder: Existing, name: string): AsyncGenerator<Existing> {
    try {
      for await (const batch of tree.list(folder)) yield* batch;
    } catch (error) {
      leaveOut(name, error);
    }
  }
  // Depth first, so that it holds one batch for each level, however many folders there are.
  async function* below(folder: Existing, base: string): AsyncGenerator<ZipEntry> {
    yield { name: base, modified: folder.concealed ? Date.now() : folder.entry.modified };
    if (folder.concealed) miss(base, 'This is a drop box, and what is put in it cannot be read');
    const taken = new Set<string>();
    for await (const member of membersOf(folder, base)) {
      const name = joinPath(base, claim(taken, harmless(nameOf(member.address))));
      if (member.entry.kind === 'folder') {
        if (member.entry.linkTo === undefined) yield* below(member, name);
        else miss(name, 'This is a link to a folder, which could form a loop');
        continue;
      }
      const file = await tree.open(member).catch((error: unknown) => leaveOut(name, error));
      if (!file) continue;
      try {
        const { size, modified } = file.entry;
        const chunks = size === 0 ? [] : createBody(file.read({ start: 0, end: size - 1 }), { length: size });
        yield { name, modified, content: { size, chunks } };
      } finally {
        await file.close();
      }
    }
  }
  yield* below(top, title);
  if (missing.length === 0) return;
  const note = Buffer.from(missing.join('') + (unnamed > 0 ? `And ${unnamed} more\n` : ''));
  const name = claim(new Set([title]), 'FILES-NOT-INCLUDED.txt');
  yield { name, modified: Date.now(), content: { size: note.length, chunks: [note] } };
}

/** A folder as a zip that is made while it is sent. A failure cuts it off, so that it never looks whole. */
export async function zipResponse({ tree }: MethodContext, folder: Existing, rootTitle: string): Promise<HttpResponse> {
  const title = harmless(nameOf(folder.address) || rootTitle).replace(/\/|^\.+$/g, '_');
  // A folder that cannot be listed gets its error now, and not an empty archive.
  for await (const _ of tree.list(folder)) break;
  const fallback = title.replace(/[^\w. -]/g, '_');
  const headers = {
    'Content-Type': 'application/zip',
    'Content-Disposition': `attachment; filename="${fallback}.zip"; filename*=UTF-8''${percentEncode(title)}.zip`,
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
  };
  return new HttpResponse(200, { headers, body: writeZip(entriesOf(tree, folder, title)) });
}
