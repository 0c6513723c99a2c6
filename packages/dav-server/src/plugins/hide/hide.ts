import type { DavPlugin } from '../../core/plugin.js';
import { DavSetupError } from '../../errors.js';
import { createMatcher } from './patterns.js';

/**
 * Keeps names out of everybody's reach, by patterns such as `.git`, `*.key` or `/private/**`. They are not listed, and
 * any request for one is a 403. A folder that holds one cannot be copied, moved, replaced or deleted.
 */
export function hide(patterns: readonly string[]): DavPlugin {
  if (!Array.isArray(patterns)) throw new DavSetupError('INVALID_OPTION', 'hide() needs a list of patterns');
  const isHidden = createMatcher(patterns);
  const version = JSON.stringify(patterns);
  return {
    name: 'hide',
    description: 'Hides names by pattern',
    // What cannot be read cannot be written either. Leaving `write` alone lets the folder above be locked.
    access: (operation, path) => operation === 'write' || !isHidden(path),
    accessVersion: () => version,
  };
}
