import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { DavError, isDavError } from '@sabrewing/dav-server';
import { createBody } from '@sabrewing/http-messages';
import { type ByteRange, parseContentRange } from '@sabrewing/http-utils';
import { createXmlService } from '@sabrewing/xml-service';
import { fromS3, isPassing, isRefusal, S3Refusal, S3Timeout } from './errors.js';
import { documentOf, fieldOf, markerOf, type S3Request, type S3Response, type Transport } from './transport.js';
import { isDeclined, removeVersions } from './versions.js';

/** Tries of one request. One that timed out counts twice. */
const MAX_TRIES = 4;

/** A bucket with Object Lock wants the MD5, and not every server checks the SHA-256 in the signature. */
const headersFor = (body: Uint8Array): Record<string, string> => ({
  'Content-Type': 'application/octet-stream',
  'Content-MD5': createHash('md5').update(body).digest('base64'),
});

const inUpload = (name: string, upload: string): string => `${name}?uploadId=${encodeURIComponent(upload)}`;

/** In the default namespace, since Ceph does not understand prefixes. */
function partList(tags: readonly string[]): Uint8Array {
  const namespace = 'http://s3.amazonaws.com/doc/2006-03-01/';
  const named = (name: string): string => `{${namespace}}${name}`;
  const parts = tags.map((tag, index) => ({
    [named('Part')]: { [named('PartNumber')]: index + 1, [named('ETag')]: tag },
  }));
  const xml = createXmlService({ namespaceMap: { [namespace]: '' } });
  return Buffer.from(xml.write(named('CompleteMultipartUpload'), parts));
}

/** The objects in one folder of the bucket. Every request is safe to repeat, and is repeated if its failure may pass. */
export class Bucket {
  readonly #transport: Transport;
  readonly #folder: string;
  #warn: ((message: string) => void) | undefined;

  constructor(transport: Transport, folder: string, warn?: (message: string) => void) {
    this.#transport = transport;
    this.#folder = folder;
    this.#warn = warn;
  }

  keyOf(name: string): string {
    return `${this.#folder}/${name}`;
  }

  put(name: string, body: Uint8Array): Promise<void> {
    return this.#retrying(async () => {
      await documentOf(await this.#send({ method: 'PUT', target: name, headers: headersFor(body), body }));
    });
  }

  /** A small object, or `undefined` if there is none. */
  text(name: string): Promise<string | undefined> {
    return this.#retrying(async () => {
      const response = await this.#sendUnless('NoSuchKey', { method: 'GET', target: name });
      return response && Buffer.from(await createBody(response.chunks).bytes({ maxBytes: 65_536 })).toString();
    });
  }

  /** If the connection breaks, as it does under a reader who pauses, this goes on from the byte that it had reached. */
  async *read(name: string, { start, end }: ByteRange): AsyncGenerator<Uint8Array> {
    let position = start;
    let tries = 0;
    while (position <= end) {
      try {
        const request: S3Request = { method: 'GET', target: name, headers: { Range: `bytes=${position}-${end}` } };
        const response = await this.#sendUnless('NoSuchKey', request);
        if (!response) {
          const cause = new Error(`${this.#transport.service} has lost the object ${this.keyOf(name)}`);
          throw new DavError(500, 'A part of this file is missing from the storage', { cause });
        }
        const sent = parseContentRange(response.headers['content-range'])?.range;
        // A server may answer a range that is the whole object with a plain 200.
        const isWhole = position === 0 && response.headers['content-length'] === String(end + 1);
        const matches = response.status === 206 ? sent?.start === position && sent.end === end : isWhole;
        for await (const chunk of response.chunks) {
          if (!matches || position + chunk.length > end + 1) throw new S3Refusal(response.status, 'WrongRange');
          position += chunk.length;
          tries = 0;
          yield chunk;
        }
        if (position <= end) throw new S3Refusal(response.status, 'IncompleteBody');
      } catch (error) {
        tries = await this.#pause(error, tries);
      }
    }
  }

  /** With all its versions, where the bucket has them and lets them go. */
  async delete(name: string): Promise<void> {
    const send = (request: S3Request): Promise<S3Response> => this.#transport.send(request);
    await this.#retrying(async () => {
      const marker = await this.#forget('NoSuchKey', name);
      if (marker === undefined) return;
      await removeVersions(send, this.keyOf(name), marker).catch((error: unknown) => {
        if (!isDeclined(error)) throw error;
        const advice = 'Allow s3:DeleteObjectVersion, or add a lifecycle rule that expires noncurrent versions';
        this.#warn?.(
          `${this.#transport.service} has versioning, and keeps deleted files (${error.message}). ${advice}`,
        );
        this.#warn = undefined;
      });
    });
  }

  /** Gives the id of a new multipart upload. */
  startUpload(name: string): Promise<string> {
    return this.#retrying(async () => {
      const headers = { 'Content-Type': 'application/octet-stream' };
      const response = await this.#send({ method: 'POST', target: `${name}?uploads`, headers });
      const upload = fieldOf(await documentOf(response), 'UploadId');
      if (!upload) throw new S3Refusal(response.status, undefined);
      return upload;
    });
  }

  /** Gives the part's tag. Parts count from 1. */
  putPart(name: string, upload: string, part: number, body: Uint8Array): Promise<string> {
    return this.#retrying(async () => {
      const target = `${inUpload(name, upload)}&partNumber=${part}`;
      const response = await this.#send({ method: 'PUT', target, headers: headersFor(body), body });
      await documentOf(response);
      if (!response.headers.etag) throw new S3Refusal(response.status, undefined);
      return response.headers.etag;
    });
  }

  completeUpload(name: string, upload: string, tags: readonly string[], size: number): Promise<void> {
    const body = partList(tags);
    const headers = { 'Content-Type': 'application/xml' };
    return this.#retrying(async () => {
      const request: S3Request = { method: 'POST', target: inUpload(name, upload), headers, body };
      const response = await this.#sendUnless('NoSuchUpload', request);
      if (!response) {
        // An earlier try may have succeeded, and only its answer been lost.
        if ((await this.#sizeOf(name)) === size) return;
        throw new S3Refusal(404, 'NoSuchUpload');
      }
      // The 200 is sent before the work is done, so only the body tells how it went.
      const result = await documentOf(response);
      if (result?.name.endsWith('}CompleteMultipartUploadResult')) return;
      throw new S3Refusal(response.status, fieldOf(result, 'Code') ?? 'IncompleteBody');
    });
  }

  async abortUpload(name: string, upload: string): Promise<void> {
    await this.#retrying(() => this.#forget('NoSuchUpload', inUpload(name, upload)));
  }

  async #sizeOf(name: string): Promise<number | undefined> {
    try {
      const response = await this.#send({ method: 'HEAD', target: name });
      await documentOf(response);
      return Number(response.headers['content-length']);
    } catch (error) {
      if (error instanceof S3Refusal && error.status === 404) return undefined;
      throw error;
    }
  }

  /** Gives the delete marker, if the bucket added one. */
  async #forget(absent: string, target: string): Promise<string | undefined> {
    const response = await this.#sendUnless(absent, { method: 'DELETE', target });
    if (response) await documentOf(response);
    return response && markerOf(response);
  }

  #send(request: S3Request): Promise<S3Response> {
    return this.#transport.send({ ...request, target: this.keyOf(request.target) });
  }

  #sendUnless(code: string, request: S3Request): Promise<S3Response | undefined> {
    return this.#send(request).catch((error: unknown) => {
      if (isRefusal(error, code)) return undefined;
      throw error;
    });
  }

  async #retrying<T>(attempt: () => Promise<T>): Promise<T> {
    for (let tries = 0; ; ) {
      try {
        return await attempt();
      } catch (error) {
        tries = await this.#pause(error, tries);
      }
    }
  }

  /** Throws if it is time to give up. Otherwise waits, longer each time, and gives the tries that are now used. */
  async #pause(error: unknown, before: number): Promise<number> {
    if (isDavError(error)) throw error;
    const tries = before + (error instanceof S3Timeout ? 2 : 1);
    if (tries >= MAX_TRIES || (error instanceof S3Refusal && !isPassing(error))) {
      throw fromS3(this.#transport.service, error);
    }
    await sleep(50 * 2 ** tries * (1 + Math.random()));
    return tries;
  }
}
