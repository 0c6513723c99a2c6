import { type BodyInit, createBody } from '@sabrewing/http-messages';

/** Text up to about this size goes out with a Content-Length. */
const BUFFER_CHARACTERS = 64 * 1024;

/**
 * Makes a body from text that comes in pieces. The first pieces are made at once, so that an early error still gets
 * its status. The rest is made as the client reads.
 */
export async function streamedText(pieces: AsyncGenerator<string>): Promise<BodyInit> {
  let head = '';
  while (head.length < BUFFER_CHARACTERS) {
    const step = await pieces.next();
    if (step.done) return head;
    head += step.value;
  }
  async function* whole(): AsyncGenerator<string> {
    yield head;
    yield* pieces;
  }
  return createBody(whole(), { onRelease: () => void pieces.return(undefined).catch(() => {}) });
}
