import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

export function realIfThere(location: string): string {
  return fs.existsSync(location) ? fs.realpathSync.native(location) : resolve(location);
}

/**
 * The real location of a file, and that of every link on the way to it. Whoever could replace one of those links
 * could put a file of their own in its place.
 */
export function locationsBehind(given: string, found: Set<string> = new Set()): Set<string> {
  found.add(realIfThere(given));
  for (let step = resolve(given); step !== dirname(step); step = dirname(step)) {
    const location = join(realIfThere(dirname(step)), basename(step));
    if (found.has(location) || !fs.lstatSync(location, { throwIfNoEntry: false })?.isSymbolicLink()) continue;
    // The link's target is hidden only as far as the file itself lies in it.
    const rest = resolve(given).slice(step.length);
    locationsBehind(resolve(dirname(location), fs.readlinkSync(location)) + rest, found.add(location));
  }
  return found;
}
