import { type HttpRequest, HttpResponse, type Identity } from '@sabrewing/http-messages';
import { splitUrl } from '@sabrewing/http-utils';
import { memoryBackend } from '../../backend/memory/memory-backend.js';
import { branchesOf } from '../../backend/place.js';
import type { Backend } from '../../backend/types.js';
import type { DavMethod, DavPlugin, DavServer, Maybe } from '../../core/plugin.js';
import { DavError } from '../../errors.js';
import type { Figure } from '../../figure.js';
import { isLoopbackHost } from '../allowed-hosts.js';
import { formatFigures, METRICS_TYPE } from './format.js';
import { Traffic } from './traffic.js';

const NAME = '.sabrewing-metrics';
const PROXY_HEADERS = ['forwarded', 'via', 'x-forwarded-for', 'x-forwarded-host', 'x-real-ip'];

/** Figures that take longer are left out, so that a service that hangs does not cost the rest. */
const PATIENCE_MS = 5000;

/** Options of `metrics`. */
export interface MetricsOptions {
  /** Whether a caller on this machine needs no login. True by default. Turn it off behind a proxy that adds no header. */
  loopback?: boolean | undefined;
  /** Which users may read the figures. All who are logged in by default. */
  mayRead?: ((user: Identity) => Maybe<boolean>) | undefined;
}

/** The host counts too, or any web page could get here by pointing its own name at this machine. */
function isLocal({ connection, headers }: HttpRequest): boolean {
  const address = connection?.remoteAddress?.replace(/^::ffff:/, '');
  const host = headers.get('host')?.replace(/:\d+$/, '');
  return (
    (!connection || isLoopbackHost(address ?? '')) &&
    isLoopbackHost(host ?? 'localhost') &&
    !PROXY_HEADERS.some((name) => headers.has(name))
  );
}

async function storageFigures({ backend }: DavServer): Promise<Figure[]> {
  const free: number[] = [];
  for (const { backend: inner, path } of await branchesOf(backend, '')) {
    const room = inner.isReadOnly?.(path) ? undefined : await inner.files.space?.(path);
    if (room) free.push(room.available);
  }
  return free.length > 0
    ? [
        {
          name: 'storage_available_bytes',
          help: 'Free room on the fullest disk that is written to.',
          value: Math.min(...free),
        },
      ]
    : [];
}

async function upFigure({ backend }: DavServer): Promise<Figure[]> {
  const up = await Promise.all([backend.files.stat(''), backend.check?.()]).then(
    ([root]) => root !== undefined,
    () => false,
  );
  return [{ name: 'storage_up', help: 'Whether the storage answers.', value: Number(up) }];
}

function processFigures(): Figure[] {
  const { user, system } = process.cpuUsage();
  return [
    { name: 'cpu_seconds_total', help: 'Time on a processor.', value: (user + system) / 1e6 },
    { name: 'resident_memory_bytes', help: 'Memory in use.', value: process.memoryUsage.rss() },
    {
      name: 'start_time_seconds',
      help: 'When the process started, since 1970.',
      value: Math.round(performance.timeOrigin / 1000),
    },
  ];
}

/** Figures in Prometheus' format at `/.sabrewing-metrics`. List it before `auth` and `compression`, to count what those do too. */
export function metrics({ loopback = true, mayRead }: MetricsOptions = {}): DavPlugin {
  const traffic = new Traffic();
  const memory = memoryBackend();
  /** It only lets the URL pass through the login to a method. */
  const nothing: Backend = {
    ...memory,
    files: { ...memory.files, stat: async () => undefined },
    isReadOnly: () => true,
  };
  let server: DavServer | undefined;

  async function answer(dav: DavServer, request: HttpRequest): Promise<HttpResponse> {
    const sources = [
      () => upFigure(dav),
      () => storageFigures(dav),
      ...[dav.backend, ...dav.plugins].map((source) => async () => (await source.figures?.()) ?? []),
    ];
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<undefined>((resolve) => {
      timer = setTimeout(resolve, PATIENCE_MS, undefined);
    });
    const results = await Promise.all(
      sources.map((source) =>
        Promise.race([source().catch((error: unknown) => void dav.report(error, request)), late]),
      ),
    );
    clearTimeout(timer);
    const missing = {
      name: 'missing_figures',
      help: 'Sources that failed or were too slow this time.',
      value: results.filter((result) => !result).length,
    };
    const body =
      traffic.format() +
      formatFigures('sabrewing_', [...results.flatMap((result) => result ?? []), missing]) +
      formatFigures('process_', processFigures());
    return new HttpResponse(200, { headers: { 'Content-Type': METRICS_TYPE, 'Cache-Control': 'no-store' }, body });
  }

  const get: DavMethod = {
    on: ['missing'],
    offered: ({ target }) => target.address === NAME,
    async handle({ target, user, request, server: dav }, next) {
      if (target.address !== NAME) return next();
      if (!user || (mayRead && (await mayRead(user)) !== true))
        throw new DavError(403, 'The figures need a login that may read them');
      return answer(dav, request);
    },
  };

  function route(request: HttpRequest, next: (request: HttpRequest) => Promise<HttpResponse>): Promise<HttpResponse> {
    const { url, baseUrl, method } = request;
    const asked =
      url.includes(NAME) &&
      (method === 'GET' || method === 'HEAD') &&
      splitUrl(url).path === `${splitUrl(baseUrl).path.replace(/\/$/, '')}/${NAME}`;
    return server && asked && loopback && isLocal(request) ? answer(server, request) : next(request);
  }

  return {
    name: 'metrics',
    description: 'Figures for Prometheus',
    setup(created) {
      server = created;
    },
    middleware: (original, next) => traffic.count(original, (request) => route(request, next)),
    spaces: { [NAME]: () => nothing },
    methods: { GET: get, HEAD: get },
  };
}
