import { createHash } from 'node:crypto';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { isDeepStrictEqual } from 'node:util';
import { createBody } from '@sabrewing/http-messages';
import { childElement, parseElement, textOf, type XmlElement } from '@sabrewing/xml-service';
import aws4 from 'aws4';
import { outage } from '../errors.js';
import { checkedCredentials, type S3Credentials, type S3Settings } from '../options.js';
import { S3Refusal, S3Timeout } from './errors.js';

export interface S3Request {
  method: 'GET' | 'HEAD' | 'PUT' | 'POST' | 'DELETE';
  /** A key and perhaps a query, already encoded. */
  target: string;
  headers?: Record<string, string>;
  body?: Uint8Array;
}

/** An answer with a status of success. Its `chunks` must be read, or at least begun. */
export interface S3Response {
  status: number;
  headers: IncomingMessage['headers'];
  chunks: AsyncGenerator<Uint8Array>;
}

const MAX_DOCUMENT_BYTES = 2 ** 20;
/** Below the time after which servers and firewalls commonly drop an idle connection. */
const KEEP_ALIVE_MS = 4000;

/** A field of one of S3's documents, which have a namespace on some servers and none on others. */
export function fieldOf(document: XmlElement | undefined, name: string): string | undefined {
  const field = document && childElement(document, document.name.replace(/[^}]*$/, name));
  return field && textOf(field);
}

/** The version id of the delete marker that a DELETE has added, or that hides the object. */
export function markerOf({ headers }: S3Response): string | undefined {
  return headers['x-amz-delete-marker'] === 'true' ? String(headers['x-amz-version-id'] ?? 'null') : undefined;
}

export async function documentOf({ chunks }: S3Response): Promise<XmlElement | undefined> {
  const bytes = await createBody(chunks).bytes({ maxBytes: MAX_DOCUMENT_BYTES });
  try {
    // While it completes an upload, S3 sends white space, which may come before the XML declaration.
    return parseElement(Buffer.from(bytes).toString().trim());
  } catch {
    return undefined;
  }
}

/** Only the time spent waiting for S3 counts, and not the time that a slow reader takes. */
async function* chunksOf(message: IncomingMessage, limit: number): AsyncGenerator<Uint8Array> {
  const watch = (): NodeJS.Timeout => setTimeout(() => message.destroy(new S3Timeout(limit)), limit);
  let timer = watch();
  try {
    for await (const chunk of message) {
      clearTimeout(timer);
      yield chunk;
      timer = watch();
    }
  } finally {
    clearTimeout(timer);
  }
}

/** Signs single requests and sends them to the one endpoint. It follows no redirect. */
export class Transport {
  /** For messages. */
  readonly service: string;
  readonly #settings: S3Settings;
  readonly #timeout: number;
  readonly #protocol: typeof http | typeof https;
  readonly #agent: http.Agent;
  #closed = false;

  constructor(settings: S3Settings, timeout: number) {
    this.service = `The S3 bucket "${settings.bucket}" at ${settings.url.host}`;
    this.#settings = settings;
    this.#timeout = timeout;
    this.#protocol = settings.url.protocol === 'https:' ? https : http;
    this.#agent = new this.#protocol.Agent({ keepAlive: true, timeout: KEEP_ALIVE_MS });
  }

  /** Keys can be replaced while a request is on its way. One that is refused for that is sent again with the new. */
  async send(request: S3Request): Promise<S3Response> {
    const credentials = await this.#credentials();
    try {
      return await this.#send(request, credentials);
    } catch (error) {
      if (!(error instanceof S3Refusal && [400, 401, 403].includes(error.status))) throw error;
      const renewed = await this.#credentials();
      if (isDeepStrictEqual(renewed, credentials)) throw error;
      return this.#send(request, renewed);
    }
  }

  close(): void {
    this.#closed = true;
    this.#agent.destroy();
  }

  async #send({ method, target, headers: own, body }: S3Request, credentials: S3Credentials): Promise<S3Response> {
    const { url, region } = this.#settings;
    if (this.#closed) throw outage('UNAVAILABLE', 'The backend has been closed');
    // The signature covers this hash, and S3 refuses a body that does not have it.
    const hash = createHash('sha256').update(body ?? '');
    const unsigned = { ...own, 'X-Amz-Content-Sha256': hash.digest('hex') };
    const { path, headers } = aws4.sign(
      { service: 's3', region, method, host: url.host, path: url.pathname + target, headers: unsigned },
      credentials,
    );
    const limit = this.#timeout;
    const message = await new Promise<IncomingMessage>((resolve, reject) => {
      const request = this.#protocol.request(url, { method, path, headers, agent: this.#agent, timeout: limit });
      request.on('timeout', () => request.destroy(new S3Timeout(limit))).on('error', reject);
      request.on('response', (incoming) => {
        request.setTimeout(0);
        resolve(incoming);
      });
      request.end(body);
    });
    const response = { status: message.statusCode ?? 0, headers: message.headers, chunks: chunksOf(message, limit) };
    if (response.status < 300) return response;
    const document = await documentOf(response);
    const details = { message: fieldOf(document, 'Message'), marker: markerOf(response) };
    throw new S3Refusal(response.status, fieldOf(document, 'Code'), details);
  }

  async #credentials(): Promise<S3Credentials> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new S3Timeout(this.#timeout)), this.#timeout);
    });
    try {
      // Checked, because the signer would fill in what is missing from the environment.
      return checkedCredentials(await Promise.race([this.#settings.credentials(), late]));
    } catch (cause) {
      throw outage('UNAVAILABLE', 'The function s3.credentials gave no keys', cause);
    } finally {
      clearTimeout(timer);
    }
  }
}
