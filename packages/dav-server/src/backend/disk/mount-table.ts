import fs from 'node:fs';
import { readFile } from 'node:fs/promises';
import { attempt } from './errors.js';

const TABLE = '/proc/self/mountinfo';

interface Mount {
  readonly id: string;
  readonly parent: string;
  readonly device: string;
  /** The folder of its disk that it shows. It is `/` unless this is a bind mount. */
  readonly root: string;
  readonly point: string;
  /** Looking at it would mount it. */
  readonly onDemand: boolean;
}

const decode = (text: string): string =>
  text.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(Number.parseInt(octal, 8)));

const slashed = (location: string): string => (location.endsWith('/') ? location : `${location}/`);

/** The mounts that the system lists. A bind mount shows nowhere else, since it has the device number of its source. */
export class MountTable {
  readonly #mounts: Mount[];
  /** By the id of the mount that they lie on. Those whose parent is out of sight are under ''. */
  readonly #children = new Map<string, Mount[]>();

  /** As proc(5) describes it. */
  constructor(text: string) {
    this.#mounts = text.split('\n').flatMap((line) => {
      const [id = '', parent = '', device = '', root = '', point] = line.split(' ', 5).map(decode);
      return point === undefined ? [] : { id, parent, device, root, point, onDemand: line.includes(' - autofs ') };
    });
    const ids = new Set(this.#mounts.map(({ id }) => id));
    for (const mount of this.#mounts) {
      const parent = ids.has(mount.parent) && mount.parent !== mount.id ? mount.parent : '';
      const siblings = this.#children.get(parent);
      if (siblings) siblings.push(mount);
      else this.#children.set(parent, [mount]);
    }
  }

  /** Empty where the system has none. */
  static async read(): Promise<MountTable> {
    return new MountTable(await readFile(TABLE, 'utf8').catch(() => ''));
  }

  static readNow(): MountTable {
    return new MountTable(attempt(() => fs.readFileSync(TABLE, 'utf8')) ?? '');
  }

  /** The mounts at or below a real location that no later one covers. */
  within(location: string): Pick<Mount, 'point' | 'onDemand'>[] {
    return this.#mounts.filter(
      (mount) => slashed(mount.point).startsWith(slashed(location)) && this.#mountOf(mount.point) === mount,
    );
  }

  /** The disk of a real location and its path on that, ending with a slash. It is the same through every mount. */
  addressOf(location: string): string | undefined {
    const mount = this.#mountOf(location);
    return mount && mount.device + slashed(mount.root) + slashed(location).slice(slashed(mount.point).length);
  }

  #mountOf(location: string, above?: Mount): Mount | undefined {
    const [first] = (this.#children.get(above?.id ?? '') ?? [])
      .filter(({ point }) => slashed(location).startsWith(slashed(point)))
      .sort((a, b) => a.point.length - b.point.length);
    return first ? this.#mountOf(location, first) : above;
  }
}
