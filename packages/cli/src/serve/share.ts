import { createDavServer, type DavPlugin, type DavServer, syncCollection, temporaryFiles } from '@sabrewing/dav-server';
import type { Handler } from '@sabrewing/http-messages';
import { checkCollections, loadCollections } from './collections.js';
import { Gate } from './gate.js';
import { historyFor } from './history.js';
import type { Logins } from './logins.js';
import { metricsFor } from './metrics.js';
import type { Output } from './output.js';
import { pluginsFor } from './plugins.js';
import type { Settings } from './settings.js';
import { openStorage, type Storage } from './storage.js';

/** The storage, and a DAV server over it that a reload replaces. Locks are in the storage, so they stay. */
export interface Share {
  readonly storage: Storage;
  readonly handle: Handler;
  /** New requests get these settings, and running ones finish as they began. If it throws, nothing has changed. */
  apply(settings: Settings, logins: Logins | undefined): void;
  close(): Promise<void>;
}

/** It closes the storage if it fails. */
export async function openShare(
  first: Settings,
  firstLogins: Logins | undefined,
  output: Output,
  given?: Storage,
): Promise<Share> {
  const collections = await loadCollections(first, firstLogins).catch(async (error: unknown) => {
    await given?.backend.close?.();
    throw error;
  });
  const storage = given ?? (await openStorage(first, output));
  const { backend } = storage;
  const gate = new Gate(storage.digest, storage.failures);
  let aside: DavPlugin | undefined;
  let dav: DavServer;
  const kept = {
    sync: first.sync || first.calendars || first.contacts ? syncCollection() : undefined,
    history: historyFor(first),
    metrics: metricsFor(first),
    collections,
  };

  function apply(settings: Settings, logins: Logins | undefined): void {
    const { prefix, publicUrl, depthInfinity, limits, anonymous } = settings;
    const findUser = async (name: string) => ((await logins?.knows(name)) ? { name } : undefined);
    const links = { findUser, throttle: { store: storage.failures } };
    const lasting = { login: logins && gate.plugin(anonymous), temporaryFiles: aside, ...kept, links };
    const plugins = pluginsFor(settings, lasting, output);
    dav = createDavServer({ backend, plugins, prefix, publicUrl, depthInfinity, limits, onError: output.error });
    gate.admit(logins);
  }

  try {
    aside = first.temporaryFiles && temporaryFiles({ ...first.temporaryFiles, store: storage.openAside?.() });
    await checkCollections(collections(first), first, firstLogins, backend, output);
    apply(first, firstLogins);
  } catch (error) {
    await aside?.close?.();
    await backend.close?.();
    throw error;
  }
  return { storage, handle: (request) => dav.handle(request), apply, close: () => dav.close() };
}
