import { isDavError } from '../errors.js';
import type { FileStore } from './types.js';

/** Some disks refuse to set times. The change itself is made by then and stands, and whoever cares looks at the time. */
export async function trySettingTime(files: FileStore, path: string, modified: number | undefined): Promise<void> {
  if (modified === undefined) return;
  await files.setModified?.(path, modified).catch((error: unknown) => {
    if (!isDavError(error) || error.status >= 500) throw error;
  });
}
