import { type RecordStore, readRecords } from '../../backend/records.js';
import { DavError } from '../../errors.js';
import { joinPath, nameOf, parentOf } from '../../paths.js';
import { type Event, keys, readOne, SPACE, type Totals, timeKey, type Version } from './log.js';

/** Where something is today: at a live path, or at a path inside a version. With `length`, a file has grown since. */
export interface Source {
  readonly version?: Version | undefined;
  readonly path: string;
  readonly length?: number | undefined;
}

/** What was at one path. Its members are those of its source, apart from those that have nodes of their own. */
export class Past {
  source: Source | 'nothing' | 'lost';
  readonly members: Map<string, Past> = new Map();

  constructor(source: Past['source']) {
    this.source = source;
  }

  /** The node of a member, which is not remembered. */
  peek(name: string): Past {
    const { source } = this;
    return (
      this.members.get(name) ??
      new Past(typeof source === 'string' ? source : { version: source.version, path: joinPath(source.path, name) })
    );
  }

  at(path: string): Past {
    let node: Past = this;
    for (const name of path === '' ? [] : path.split('/')) {
      const member = node.peek(name);
      node.members.set(name, member);
      node = member;
    }
    return node;
  }
}

/** A backend's tree as it was at a time, by taking back all later events. */
export async function treeAt(records: RecordStore, time: number): Promise<Past> {
  const { horizon = 0 } = (await readOne<Totals>(records, keys.totals)) ?? {};
  if (horizon > 0 && time < horizon)
    throw new DavError(409, `The history reaches back only to ${new Date(horizon).toISOString()}`);
  const root = new Past({ path: '' });
  const put = (path: string, node: Past): void => void root.at(parentOf(path)).members.set(nameOf(path), node);
  const later = { prefix: keys.events, from: keys.events + timeKey(time + 1), reverse: true };
  for await (const batch of readRecords(records, SPACE, later)) {
    for (const { path, before, from } of batch.map(([, text]): Event => JSON.parse(text))) {
      const node = root.at(path);
      if (typeof before !== 'number')
        put(path, new Past(typeof before === 'string' ? before : { version: before, path: '' }));
      else if (typeof node.source === 'object') node.source = { ...node.source, length: before };
      if (from !== undefined) put(from, node);
    }
  }
  return root;
}
