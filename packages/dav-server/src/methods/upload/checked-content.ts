import { createBody, type HttpBody } from '@sabrewing/http-messages';
import type { MethodContext } from '../../core/plugin.js';
import { changedMeanwhile, type Inspection } from '../../core/tree/uploads.js';
import { DavError } from '../../errors.js';
import type { Checksum } from './checksum-headers.js';
import { Verifier } from './verifier.js';

/** A gap costs the client nothing, but its zeros must be hashed. */
const MAX_GAP_BYTES = 64 * 2 ** 20;
const STEP_BYTES = 2 ** 20;

/** A body, and what the tree must ask once it has taken that in. */
export interface CheckedContent {
  body: HttpBody;
  inspection?: Inspection;
}

/** `before` runs when the body is first read, which is once the write is known to be allowed. */
function watched(body: HttpBody, verifiers: readonly Verifier[], before?: () => Promise<void>): HttpBody {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    await before?.();
    for await (const chunk of body) {
      for (const verifier of verifiers) verifier.update(chunk);
      yield chunk;
    }
  }
  return createBody(chunks(), { length: body.length });
}

/** For checksums of the body alone. */
export function checkedBody(body: HttpBody, checksums: readonly Checksum[]): CheckedContent {
  if (checksums.length === 0) return { body };
  const verifier = new Verifier(checksums);
  return { body: watched(body, [verifier]), inspection: { content: () => verifier.finish('The upload') } };
}

/** Hashes the bytes from `start` up to `end`, of the version that the request found. */
async function hashStored({ tree, target }: MethodContext, verifier: Verifier, start: number, end: number) {
  if (start >= end) return;
  const file = await tree.open(target);
  try {
    if (file.entry.etag !== target.entry?.etag) throw changedMeanwhile();
    for await (const chunk of createBody(file.read({ start, end: end - 1 }))) {
      for (let at = 0; at < chunk.length; at += STEP_BYTES) {
        verifier.update(chunk.subarray(at, at + STEP_BYTES));
        await new Promise(setImmediate);
      }
    }
  } finally {
    await file.close();
  }
}

async function hashZeros(verifier: Verifier, count: number): Promise<void> {
  if (count > MAX_GAP_BYTES)
    throw new DavError(416, `With a checksum of the whole file, a gap is limited to ${MAX_GAP_BYTES} bytes`);
  for (let left = count; left > 0; left -= STEP_BYTES) {
    verifier.update(Buffer.alloc(Math.min(left, STEP_BYTES)));
    await new Promise(setImmediate);
  }
}

/**
 * For a part with checksums of the file that it will make. The rest of that file is read while nothing is held, so
 * the write is made only if the file is still the same then.
 */
export function checkedPart(
  context: MethodContext,
  { body, start, length }: { body: HttpBody; start: number; length: number },
  checksums: { ofBody: readonly Checksum[]; ofFile: readonly Checksum[] },
): CheckedContent {
  if (checksums.ofFile.length === 0) return checkedBody(body, checksums.ofBody);
  const { size = 0, etag } = context.target.entry ?? {};
  const [part, whole] = [new Verifier(checksums.ofBody), new Verifier(checksums.ofFile)];
  let head: Promise<void> | undefined;
  const hashHead = (): Promise<void> => {
    head ??= hashStored(context, whole, 0, Math.min(start, size)).then(() => hashZeros(whole, start - size));
    return head;
  };
  return {
    body: watched(body, [part, whole], hashHead),
    inspection: {
      async content() {
        part.finish('The upload');
        // An empty body may never have been read.
        await hashHead();
        await hashStored(context, whole, start + length, size);
        whole.finish('The file with this part in it');
      },
      basedOn: { etag },
    },
  };
}
