import { createMessageKey, type HttpRequest, type MessageKey } from '@sabrewing/http-messages';

/** Where middleware finds the `data` option: `request.attached(dataKey)`. */
export const dataKey: MessageKey<Readonly<Record<string, unknown>>> = createMessageKey('call data');

export function withData(request: HttpRequest, data: Readonly<Record<string, unknown>> | undefined): HttpRequest {
  return data ? request.attach(dataKey, data) : request;
}
