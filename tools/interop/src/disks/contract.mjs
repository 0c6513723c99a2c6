// Runs the backend contract in new folders below the one that is given, and prints what it came to.
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { folderBackend } from 'sabrewing/dav-server';
import { backendContract } from 'sabrewing/dav-server/testing';

const open = () => folderBackend(mkdtempSync(join(process.argv[2], 'contract-')));
const result = { passed: 0, failed: [] };
for (const { name, run } of backendContract(open, { seeds: [1, 2] })) {
  await run().then(
    () => result.passed++,
    (error) => result.failed.push(`${name}: ${error.stack} ${error.cause ?? ''}`),
  );
}
console.log(JSON.stringify(result));
