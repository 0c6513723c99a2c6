import type { Handler, HttpBody, HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import type { Figure } from '../../figure.js';
import { formatFigures, header, seriesOf } from './format.js';

const METHODS = new Set(
  'GET HEAD POST PUT PATCH DELETE OPTIONS PROPFIND PROPPATCH MKCOL MKCALENDAR COPY MOVE LOCK UNLOCK REPORT'.split(' '),
);
const BOUNDS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, Number.POSITIVE_INFINITY];
const DURATION = 'sabrewing_request_duration_seconds';

interface Tally {
  readonly byStatus: Map<number, number>;
  /** How many took at most each bound, and longer than the one before. */
  readonly byTime: number[];
  seconds: number;
}

/** Counts requests, their time and their bytes. */
export class Traffic {
  readonly #methods = new Map<string, Tally>();
  readonly #bytes = { received: 0, sent: 0 };
  #running = 0;

  /** A request lasts until its answer has been sent. */
  async count(request: HttpRequest, next: Handler): Promise<HttpResponse> {
    const started = performance.now();
    this.#running++;
    const incoming = this.#counted(request.body, 'received');
    const response = await next(incoming === request.body ? request : request.with({ body: incoming }));
    let ended = false;
    const end = (): void => {
      if (!ended) this.#end(request.method, response.status, (performance.now() - started) / 1000);
      ended = true;
    };
    const body = request.method === 'HEAD' ? response.body : this.#counted(response.body, 'sent', end);
    if (body !== response.body) return response.with({ body });
    end();
    return response;
  }

  format(): string {
    const figures: Figure[] = [
      { name: 'requests_in_flight', help: 'Requests that are being answered.', value: this.#running },
      { name: 'received_bytes_total', help: 'Bytes of request bodies that were read.', value: this.#bytes.received },
      { name: 'sent_bytes_total', help: 'Bytes of response bodies.', value: this.#bytes.sent },
    ];
    let histogram = header(DURATION, 'Time from the head of a request to the end of its answer.', 'histogram');
    for (const [method, { byStatus, byTime, seconds }] of this.#methods) {
      for (const [status, value] of byStatus)
        figures.push({
          name: 'requests_total',
          help: 'Requests that were answered.',
          labels: { method, code: String(status) },
          value,
        });
      let count = 0;
      for (const [index, bound] of BOUNDS.entries()) {
        count += byTime[index] ?? 0;
        histogram += `${seriesOf(`${DURATION}_bucket`, { method, le: Number.isFinite(bound) ? String(bound) : '+Inf' })} ${count}\n`;
      }
      histogram += `${seriesOf(`${DURATION}_sum`, { method })} ${seconds}\n${seriesOf(`${DURATION}_count`, { method })} ${count}\n`;
    }
    return formatFigures('sabrewing_', figures) + (this.#methods.size > 0 ? histogram : '');
  }

  #counted(body: HttpBody, way: 'received' | 'sent', end?: () => void): HttpBody {
    const bytes = this.#bytes;
    if (body.buffered || body.length === 0) {
      bytes[way] += body.length ?? 0;
      return body;
    }
    async function* passed(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
      for await (const chunk of chunks) {
        bytes[way] += chunk.length;
        yield chunk;
      }
      end?.();
    }
    return body.transform(passed, { length: body.length, recycle: body.recycle, onRelease: end });
  }

  #end(method: string, status: number, seconds: number): void {
    const name = METHODS.has(method) ? method : 'other';
    const tally = this.#methods.get(name) ?? { byStatus: new Map(), byTime: BOUNDS.map(() => 0), seconds: 0 };
    const bucket = BOUNDS.findIndex((bound) => seconds <= bound);
    this.#methods.set(name, tally);
    this.#running--;
    tally.byStatus.set(status, (tally.byStatus.get(status) ?? 0) + 1);
    tally.byTime[bucket] = (tally.byTime[bucket] ?? 0) + 1;
    tally.seconds += seconds;
  }
}
