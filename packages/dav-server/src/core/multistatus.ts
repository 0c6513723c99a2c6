import { type HeadersInit, HttpResponse } from '@sabrewing/http-messages';
import { createMultiStatusWriter, type StatusEntry } from '@sabrewing/xml-service/dav';
import { streamedText } from './streamed-text.js';
import { XML_TYPE } from './xml-body.js';

/** Text is handed on in pieces of about this size, so that memory stays flat whatever the properties hold. */
const PIECE_CHARACTERS = 64 * 1024;

type Batches = AsyncIterable<Iterable<StatusEntry>> | Iterable<Iterable<StatusEntry>>;

async function* pieces(batches: Batches): AsyncGenerator<string> {
  const writer = createMultiStatusWriter();
  let text = '';
  for await (const batch of batches) {
    for (const entry of batch) {
      writer.write(entry);
      text += writer.take();
      if (text.length < PIECE_CHARACTERS) continue;
      yield text;
      text = '';
      // A client that reads quickly never makes us wait, and others need their turn.
      await new Promise(setImmediate);
    }
  }
  yield text + writer.end();
}

/** A 207 that is made as the client reads it. An error within the first 64 KiB still gets its own status. */
export async function multiStatusResponse(batches: Batches, headers?: HeadersInit): Promise<HttpResponse> {
  const response = new HttpResponse(207, { headers, body: await streamedText(pieces(batches)) });
  response.headers.set('Content-Type', XML_TYPE);
  return response;
}
