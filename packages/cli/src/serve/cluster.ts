import { CommandError } from '../errors.js';
import type { Output } from './output.js';
import type { ClusterSettings, Settings } from './settings.js';
import type { Storage } from './storage.js';

/** Opens the PostgreSQL and S3 backend, which is an optional package. */
export async function openCluster(_cluster: ClusterSettings, _settings: Settings, _output: Output): Promise<Storage> {
  throw new CommandError('This version of Sabrewing has no cluster backend');
}
