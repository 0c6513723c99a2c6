import { describe, test } from 'vitest';
import { tempFolder } from '../harness.test-support.js';
import { folderBackend, homes, memoryBackend, mountBackends, temporaryFiles } from '../index.js';
import { backendContract } from '../testing/index.js';

/** A plugin's view of a folder, which closes the folder with it. */
async function viewOf(plugin) {
  const backend = folderBackend(tempFolder(), { fsync: false });
  return { ...(await plugin.backendFor(backend, { name: 'ada' })), close: backend.close };
}

describe.each([
  ['memoryBackend', () => memoryBackend(), [1, 2, 3, 4, 5, 6]],
  ['folderBackend', () => folderBackend(tempFolder()), [1, 2, 3]],
  [
    'folderBackend with no blocking calls',
    () => folderBackend(tempFolder(), { blocking: false, fsync: false, stateDir: tempFolder() }),
    [7],
  ],
  ['mountBackends', () => mountBackends({ '/': memoryBackend() }), [8]],
  ['a home folder', () => viewOf(homes()), [9]],
  ['a share with temporary files', () => viewOf(temporaryFiles()), [10]],
])('%s', (_, open, seeds) => {
  for (const { name, run } of backendContract(open, { seeds })) test(name, run, 120_000);
});
