import type { DavMethod } from '../core/plugin.js';
import { DavError } from '../errors.js';
import { mayWrite } from './target.js';
import { storeFile, uploadOf } from './upload/upload.js';

export const put: DavMethod = {
  on: ['file', 'missing'],
  offered: mayWrite,
  async handle(context) {
    // RFC 9110 §14.5: storing a part as the whole would destroy the file.
    if (context.request.headers.has('content-range'))
      throw new DavError(400, 'This server takes no PUT with Content-Range');
    return storeFile(context, uploadOf(context));
  },
};
