import { type Daemon, freePort, startDaemon } from './programs.js';

/** Starts httpbin. Debian's module is there only for Debian's own Python. */
export async function startHttpbin(): Promise<Daemon & { url: string }> {
  const port = await freePort();
  const script = `from httpbin import app; app.run(host='127.0.0.1', port=${port}, threaded=True)`;
  return { ...(await startDaemon('/usr/bin/python3', ['-c', script], { port })), url: `http://127.0.0.1:${port}` };
}
