import { createBody } from '@sabrewing/http-messages';
import type { ByteRange } from '@sabrewing/http-utils';
import type { Bucket } from '../s3/bucket.js';
import { clip, type Extent } from './extents.js';

/** Small extents are fetched ahead, so that a file of many does not wait for S3 once for each. At most 4 MiB in all. */
const AHEAD = 16;
const SMALL = 256 * 1024;

function* zeros(count: number): Generator<Uint8Array> {
  for (let left = count; left > 0; left -= SMALL) yield Buffer.alloc(Math.min(left, SMALL));
}

/** A range of the file that the extents make up. S3 is asked for those bytes and no others. */
export async function* readExtents(
  bucket: Bucket,
  extents: readonly Extent[],
  { start, end }: ByteRange,
): AsyncGenerator<Uint8Array> {
  const wanted = clip(extents, start, end + 1);
  const stream = ({ object, skip, length }: Extent): AsyncGenerator<Uint8Array> =>
    bucket.read(object, { start: skip, end: skip + length - 1 });
  const fetched = new Map<Extent, Promise<Uint8Array>>();
  let position = start;
  for (const [index, extent] of wanted.entries()) {
    for (const next of wanted.slice(index + 1, index + 1 + AHEAD)) {
      if (next.length > SMALL || fetched.has(next)) continue;
      const bytes = createBody(stream(next)).bytes();
      bytes.catch(() => {});
      fetched.set(next, bytes);
    }
    const early = fetched.get(extent);
    fetched.delete(extent);
    for await (const chunk of early ? [await early] : stream(extent)) {
      // A gap is sent only once S3 has answered, so that an outage shows before the first byte.
      yield* zeros(extent.start - position);
      position = Math.max(position, extent.start) + chunk.length;
      yield chunk;
    }
  }
  yield* zeros(end + 1 - position);
}
