import { type HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import { getHeaderValues } from '@sabrewing/http-utils';
import { formatElement } from '@sabrewing/xml-service';
import { formatMultiStatus, formatProp, readLockInfo } from '@sabrewing/xml-service/dav';
import type { Lock } from '../../backend/types.js';
import type { DavMethod, MethodContext } from '../../core/plugin.js';
import { depthOf } from '../../core/request-headers.js';
import { XML_TYPE } from '../../core/xml-body.js';
import { DavError, isDavError } from '../../errors.js';
import { mayWrite, requireFileUrl } from '../../methods/target.js';
import { isWithin } from '../../paths.js';
import { refreshLock, releaseLock, takeLock } from './lock-operations.js';
import { describeLock } from './lock-properties.js';

const MAX_OWNER_BYTES = 4096;

/** The first choice in `Timeout` that can be read (RFC 4918 §10.7), in milliseconds. */
function timeoutOf({ headers }: HttpRequest): number | undefined {
  const choices = getHeaderValues(headers.get('timeout'));
  for (const choice of choices) {
    if (/^infinite$/i.test(choice)) return Number.POSITIVE_INFINITY;
    if (/^second-\d+$/i.test(choice)) return Math.max(Number(choice.slice('second-'.length)), 1) * 1000;
  }
  if (choices.length > 0) throw new DavError(400, 'Timeout must be Infinite, or Second- and a number');
  return undefined;
}

function granted(context: MethodContext, status: number, lock: Lock, isNew: boolean): HttpResponse {
  const body = formatProp([['{DAV:}lockdiscovery', describeLock(lock, context.target, context)]]);
  return new HttpResponse(status, {
    headers: { 'Content-Type': XML_TYPE, 'Lock-Token': isNew ? `<${lock.token}>` : null },
    body,
  });
}

/** RFC 4918 §9.10.3: a conflict below the resource is told in a multistatus. */
function conflictBelow(context: MethodContext, error: unknown): HttpResponse {
  const { target } = context;
  const conflict = isDavError(error) && error.condition === '{DAV:}no-conflicting-lock';
  if (!conflict || error.paths.some((path) => isWithin(target.path, path))) throw error;
  const locked = error.paths.map((path) => ({ href: context.href(path), status: 423, condition: error.condition }));
  const body = formatMultiStatus([...locked, { href: context.href(target), status: 424 }]);
  return new HttpResponse(207, { headers: { 'Content-Type': XML_TYPE }, body });
}

/** `grant` turns the time that a client asks for into the time that it gets. */
export function lockMethods(grant: (asked: number | undefined) => number): Record<string, DavMethod> {
  return {
    LOCK: {
      on: ['file', 'folder', 'missing'],
      offered: (context) => !context.target.concealed && mayWrite(context),
      async handle(context) {
        const { request, target } = context;
        const timeout = grant(timeoutOf(request));
        const root = await context.readXml();
        if (!root) {
          if (context.lockTokens.size === 0)
            throw new DavError(400, 'LOCK needs a DAV:lockinfo body, or a token in If');
          return granted(context, 200, await refreshLock(context, target.address, timeout), false);
        }
        requireFileUrl(context);
        const deep = depthOf(request, ['0', 'infinity']) === 'infinity';
        const info = readLockInfo(root);
        const owner = info.owner && formatElement(info.owner);
        if (owner && Buffer.byteLength(owner) > MAX_OWNER_BYTES) {
          throw new DavError(413, `The owner of a lock is limited to ${MAX_OWNER_BYTES} bytes`);
        }
        return takeLock(context, target.address, { scope: info.scope, deep, timeout, owner }).then(
          ({ lock, created }) => granted(context, created ? 201 : 200, lock, true),
          (error: unknown) => conflictBelow(context, error),
        );
      },
    },
    UNLOCK: {
      // Another program may have removed the file and left its lock.
      on: ['file', 'folder', 'missing'],
      offered: (context) => context.target.entry !== undefined && mayWrite(context),
      async handle(context) {
        // Windows leaves out the angle brackets.
        const token = context.request.headers.get('lock-token')?.replace(/^<(.*)>$/, '$1');
        if (!token) throw new DavError(400, 'UNLOCK needs a Lock-Token header');
        await releaseLock(context, context.target.address, token);
        return new HttpResponse(204);
      },
    },
  };
}
