import { compose, type Handler } from '@sabrewing/http-messages';
import { auth } from './auth/auth.js';
import { buffer } from './buffer/buffer.js';
import { cacheStages } from './cache/cache.js';
import { checksums, isChecked } from './checksums/checksums.js';
import { cookies } from './cookies/cookies.js';
import { hosted } from './core/hosted.js';
import { deadline } from './deadline/deadline.js';
import { decode, isDecoded, offerCodings } from './decode/decode.js';
import { downloadStages } from './download/save-to.js';
import { events, headersEvent, isAccepted } from './events/events.js';
import { isForCalls } from './events/listeners.js';
import { isDecodedByFetch, isFetchTransport, keepFromDecoding } from './fetch-transport/fetch-transport.js';
import { debugLog, wireLog } from './log/wire-log.js';
import type { StageSettings } from './options/settings.js';
import { downloadProgress, uploadProgress } from './progress/progress.js';
import { redirects } from './redirects/redirects.js';
import { retry } from './retry/retry.js';
import { statusErrors } from './status/status-errors.js';
import { handlerTransport } from './transport/handler.js';
import { networkTransport } from './transport/network.js';

/**
 * Every stage in its order, the outermost first. One that is switched off is not there at all. No feature imports
 * another: where one needs what another says of a message, it is handed the function here.
 */
export function pipeline(settings: StageSettings): Handler {
  const { timeout, signals, listeners, data, stream, maxResponseBytes, tls, dispatcher, family } = settings;
  const hasListeners = listeners.some(isForCalls);
  // Middleware and listeners may supply a response of their own, which has not been through the stages below them.
  const maySupply = hasListeners || settings.use !== undefined;
  const cache = settings.cache ? cacheStages({ option: settings.cache, family, tls, dispatcher }) : undefined;
  const download =
    settings.saveTo === undefined
      ? undefined
      : downloadStages({
          to: settings.saveTo,
          resume: settings.resume,
          // A checksum covers one response, so it cannot vouch for a file made of two.
          isJoinable: (response) => !isDecoded(response) && !isDecodedByFetch(response) && !isChecked(response),
        });
  const intoMemory = buffer({ stream, maxResponseBytes, isTaken: download?.takes });
  const report = settings.onDownloadProgress;

  return compose(
    [
      settings.decode !== false && offerCodings({ needsOffsets: download?.needsOffsets }),
      download?.settle,
      deadline({ timeout, signals }),
      maySupply && download?.saveSupplied,
      maySupply && intoMemory,
      ...(settings.use?.map(hosted) ?? []),
      settings.throwOnError !== false && statusErrors({ isAccepted }),
      hasListeners && events({ listeners, data }),
      download?.save,
      settings.retry ? retry(settings.retry, timeout) : undefined,
      // Each attempt
      intoMemory,
      report && downloadProgress({ report, offsetOf: download?.offsetOf }),
      hasListeners && headersEvent({ listeners, data }),
      settings.redirects !== false && redirects(settings.redirects),
      // Each hop
      settings.auth && auth(settings.auth),
      settings.cookies && cookies(settings.cookies),
      // The cache has the coded bytes, and would give them to every later try.
      settings.decode !== false && decode({ lenient: settings.lenient, onUndecodable: cache?.forget }),
      cache?.answer,
      // Each request that goes out
      settings.checksum && checksums(settings.checksum),
      ...(settings.network?.map(hosted) ?? []),
      settings.network && cache?.watch,
      settings.log && wireLog(settings.log),
      settings.debug && wireLog(debugLog(settings.debug)),
      settings.onUploadProgress && uploadProgress(settings.onUploadProgress),
      settings.decode === false && isFetchTransport(settings.transport) && keepFromDecoding,
    ],
    settings.transport ? handlerTransport(settings.transport) : networkTransport(settings),
  );
}
