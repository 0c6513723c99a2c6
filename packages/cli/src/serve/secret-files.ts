import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { Settings } from './settings.js';

function real(location: string): string {
  try {
    return realpathSync.native(location);
  } catch {
    return resolve(location);
  }
}

function isInside(location: string, folder: string): boolean {
  const way = relative(folder, location);
  return !isAbsolute(way) && way.split(sep)[0] !== '..';
}

/** Where a file is named, and where that leads. Whoever can replace a link on the way can put in a file of their own. */
function locationsOf(file: string): string[] {
  const locations = [real(file)];
  for (let step = resolve(file); step !== dirname(step); step = dirname(step)) {
    const location = join(real(dirname(step)), basename(step));
    if (location !== real(step)) locations.push(location);
  }
  return locations;
}

/**
 * The storage hides the config, the password files and the key where they lay at the start. This gives a function that
 * finds where such a file now lies in a served folder without being hidden.
 */
export function createExposureCheck(start: Settings): (file: string | undefined) => string | undefined {
  const mounted = Object.values(start.mounts ?? {}).flatMap((mount) => mount?.folder ?? []);
  const root = start.folder ?? (start.cluster || mounted.length > 0 ? [] : 'share');
  const served = [root, mounted].flat().map(real);
  const files = [start.config, start.htpasswd, start.htdigest, start.tls?.key];
  const hidden = new Set(files.flatMap((file) => (file === undefined ? [] : locationsOf(file))));
  return (file) =>
    (file === undefined ? [] : locationsOf(file)).find(
      (location) => !hidden.has(location) && served.some((folder) => isInside(location, folder)),
    );
}
