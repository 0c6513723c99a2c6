import { type DavPlugin, isLoopbackHost, metrics } from '@sabrewing/dav-server';
import type { Settings } from './settings.js';

/** Whether only this machine can reach the server, as far as the settings tell. */
export function isPrivate({ host = '127.0.0.1', publicUrl, trustProxy }: Settings): boolean {
  return isLoopbackHost(host) && publicUrl === undefined && !trustProxy;
}

export function metricsFor(settings: Settings): DavPlugin | undefined {
  const users = settings.metrics?.users;
  return (
    settings.metrics &&
    metrics({ loopback: isPrivate(settings) && !users, mayRead: users && (({ name }) => users.includes(name)) })
  );
}
