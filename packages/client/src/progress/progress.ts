import type { HttpRequest, Middleware } from '@sabrewing/http-messages';
import { parseContentRange } from '@sabrewing/http-utils';
import { declaredLength, inSlices, observeBody, withBody } from '../core/bodies.js';

/** How far a body has got. It starts again if the body is sent or fetched again. */
export interface Progress {
  transferred: number;
  /** Unknown for a stream without a length, and for a response that is being decoded. */
  total: number | undefined;
}

type Report = (progress: Progress) => void;

/** Counts the request's bytes as the transport takes them. */
export function uploadProgress(report: Report): Middleware {
  return (request, next) => {
    const { length } = request.body;
    if (length === 0) return next(request);
    const total = length ?? declaredLength(request);
    async function* count(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
      let transferred = 0;
      for await (const chunk of inSlices(chunks)) {
        transferred += chunk.length;
        report({ transferred, total });
        yield chunk;
      }
    }
    return next(request.with({ headers: request.headers, body: request.body.transform(count, { length }) }));
  };
}

export interface DownloadProgressSettings {
  report: Report;
  /** How many bytes the caller already has, if this request asks for the rest. */
  offsetOf?: ((request: HttpRequest) => number) | undefined;
}

/** Counts the final response's bytes as they are read. */
export function downloadProgress({ report, offsetOf }: DownloadProgressSettings): Middleware {
  return async (request, next) => {
    const response = await next(request);
    if (response.body.length === 0) return response;
    const offset = offsetOf?.(request) ?? 0;
    const isResumed = offset > 0 && response.status === 206;
    let transferred = isResumed ? offset : 0;
    const total = isResumed ? parseContentRange(response.headers.get('content-range'))?.size : response.body.length;
    const chunk = ({ length }: Uint8Array): void => {
      transferred += length;
      report({ transferred, total });
    };
    return withBody(response, observeBody(response.body, { chunk }));
  };
}
