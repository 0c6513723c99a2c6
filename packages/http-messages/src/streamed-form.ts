import { PassThrough } from 'node:stream';
import { formatMimeType } from '@sabrewing/http-utils';
import { HttpBody } from './body.js';
import { HttpMessageError } from './errors.js';

/** A form of the npm package `form-data`: an old-style stream that encodes itself, and cannot list its fields. */
export interface StreamedForm {
  getBoundary(): string;
  getBuffer(): Uint8Array;
  hasKnownLength(): boolean;
  getLengthSync(): number;
  pipe(destination: PassThrough): unknown;
  on(event: 'error', listener: (error: Error) => void): unknown;
}

export function isStreamedForm(value: object): value is StreamedForm {
  return ['getBoundary', 'pipe'].every((method) => typeof Reflect.get(value, method) === 'function');
}

/** It gives up its fields as it is piped, or when one fails, and would then go out as an empty form. */
function checkUnspent(form: StreamedForm): void {
  const hasLostFields = Reflect.get(form, '_overheadLength') > 0 && Reflect.get(form, '_streams')?.length === 0;
  if (Reflect.get(form, '_released') !== true && !hasLostFields) return;
  throw new HttpMessageError('BODY_USED', 'The form-data form was already sent, or has failed. Make a new one');
}

/** `getBuffer` throws if a field is a stream. */
function inMemory(form: StreamedForm): Uint8Array | undefined {
  try {
    return form.getBuffer();
  } catch {
    return undefined;
  }
}

/** A form of text and bytes can be sent again. One with a stream in it is a bare stream. */
export function streamedFormBody(form: StreamedForm): HttpBody {
  checkUnspent(form);
  const parameters = new Map([['boundary', form.getBoundary()]]);
  const type = formatMimeType({ type: 'multipart', subtype: 'form-data', parameters });
  const bytes = inMemory(form);
  if (bytes) return new HttpBody(bytes, { type });
  const stream = new PassThrough().on('error', () => {});
  form.on('error', (error) => stream.destroy(error));
  async function* chunks(): AsyncGenerator<Uint8Array> {
    if (!stream.destroyed) {
      checkUnspent(form);
      form.pipe(stream);
    }
    yield* stream;
  }
  const length = form.hasKnownLength() ? form.getLengthSync() : undefined;
  return new HttpBody(chunks(), { type, length, onRelease: () => stream.destroy() });
}
