import type { ClusterBackend, S3Options } from '@sabrewing/dav-cluster';
import type { Backend, FailureStore } from '@sabrewing/dav-server';
import type { ReplayStore } from '@sabrewing/http-messages';
import { CommandError, codeOf, reasonOf } from '../errors.js';
import type { ClusterSettings } from './cluster-settings.js';
import type { Output } from './output.js';
import { keysFromCommand, keysFromFile } from './s3-keys.js';

/** A cluster, with what its nodes must share for logins. */
export interface Cluster {
  backend: Backend;
  description: string;
  digest: { secret(): Promise<Uint8Array>; replayStore: ReplayStore };
  failures: FailureStore;
}

async function loadCluster(): Promise<typeof import('@sabrewing/dav-cluster')> {
  try {
    return await import('@sabrewing/dav-cluster');
  } catch (cause) {
    if (codeOf(cause) !== 'ERR_MODULE_NOT_FOUND') throw cause;
    const advice = 'Install it beside Sabrewing: npm install @sabrewing/dav-cluster';
    throw new CommandError(`"cluster" needs a package that is not installed. ${advice}`, { cause });
  }
}

async function s3OptionsOf(settings: ClusterSettings['s3'], { warn }: Output): Promise<S3Options> {
  const { credentialsFile, profile = 'default', credentialsCommand, ...s3 } = settings;
  if (credentialsFile !== undefined) return { ...s3, credentials: keysFromFile(credentialsFile, profile, warn) };
  return credentialsCommand ? { ...s3, credentials: await keysFromCommand(credentialsCommand, warn) } : s3;
}

/** It has not connected yet. */
export async function clusterFor(cluster: ClusterSettings, output: Output): Promise<ClusterBackend> {
  const { clusterBackend } = await loadCluster();
  return clusterBackend({
    ...cluster,
    s3: await s3OptionsOf(cluster.s3, output),
    onWarning: output.warn,
    onError: (error) => output.warn(`Upkeep failed: ${reasonOf(error)}`),
  });
}

/** A wrong setting stops the start. A service that is merely down does not: the node answers 503 until it is back. */
export async function openCluster(cluster: ClusterSettings, output: Output): Promise<Cluster> {
  const { isClusterError } = await loadCluster();
  const backend = await clusterFor(cluster, output);
  try {
    await backend.ready();
  } catch (cause) {
    if (!isClusterError(cause) || cause.code !== 'UNAVAILABLE') {
      await backend.close();
      throw new CommandError(reasonOf(cause), { cause });
    }
    output.warn(`${cause.message}. Requests get 503 until it is back`);
  }
  return {
    backend,
    description: `the cluster in the bucket ${cluster.s3.bucket}`,
    digest: { secret: backend.digestSecret, replayStore: backend.replayStore },
    failures: backend.failureStore,
  };
}
