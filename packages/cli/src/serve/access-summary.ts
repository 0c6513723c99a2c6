import { randomUUID } from 'node:crypto';
import {
  accessRules,
  type Backend,
  createDavServer,
  isWithin,
  joinPath,
  memoryBackend,
  rebase,
} from '@sabrewing/dav-server';
import { oneLine } from '../errors.js';
import { hasHomes, homeOf, innerPath } from './homes.js';
import type { Logins } from './logins.js';
import type { Settings } from './settings.js';

const MAX_NAMES = 8;

/** What somebody can do in one place. */
interface Rights {
  read: boolean;
  create: boolean;
}

function wordsFor({ read, create }: Rights): string {
  if (read) return create ? 'read and write' : 'read only';
  return create ? 'add only' : 'no access';
}

/** Asks the plugin that enforces the rules, so that the summary cannot differ from it. */
function ruleJudge({ rules }: Settings): (name: string | undefined, path: string) => Promise<Rights> {
  if (!rules) return async () => ({ read: true, create: true });
  const plugin = accessRules(rules);
  const server = createDavServer({ backend: memoryBackend(), plugins: [plugin] });
  // A name that no rule has, since the folder itself can be listed if it is on the way to something readable.
  const anything = randomUUID();
  const named = new Set(rules.flatMap((rule) => rule.users ?? []));
  const known = new Map<string, Rights>();
  return async (name, path) => {
    const key = JSON.stringify([name === undefined || named.has(name) ? name : true, path]);
    let rights = known.get(key);
    if (rights) return rights;
    const context = await server.open({ user: name === undefined ? undefined : { name } });
    const can = async (operation: keyof Rights): Promise<boolean> =>
      (await plugin.access?.(operation, joinPath(path, anything), context)) === true;
    rights = { read: await can('read'), create: await can('create') };
    known.set(key, rights);
    return rights;
  };
}

/** Each path of a user's URLs at which their rights may change, from the top down, with the path that is stored. */
function placesFor(settings: Settings, home: string): [seen: string, stored: string][] {
  const shared = home === '' ? [] : (settings.homes?.shared ?? []).map(innerPath).filter(Boolean);
  const isShared = (path: string): boolean => shared.some((folder) => isWithin(path, folder));
  const mounts = Object.keys(settings.mounts ?? {}).map(innerPath);
  const paths = new Set([
    '',
    ...shared,
    ...(settings.rules ?? []).map(({ path }) => innerPath(path)),
    ...mounts.filter(isShared),
    ...mounts.filter((at) => isWithin(at, home)).map((at) => rebase(at, home, '')),
  ]);
  return [...paths].sort().map((path) => [path, isShared(path) ? path : rebase(path, '', home)]);
}

function listOf(names: string[]): string {
  const more = names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : '';
  return `${names.length > 1 ? 'Users' : 'User'} ${names.slice(0, MAX_NAMES).join(', ')}${more}`;
}

/** Who can read and write where: a line for callers with no login, and one for each group of users who are alike. */
export async function describeAccess(
  settings: Settings,
  logins: Logins | undefined,
  backend: Pick<Backend, 'isReadOnly'>,
): Promise<string[]> {
  const judge = ruleJudge(settings);
  async function rightsOf(name: string | undefined, home: string, mayWrite: boolean): Promise<string> {
    const said: { path: string; words: string }[] = [];
    for (const [path, stored] of placesFor(settings, home)) {
      const { read, create } = await judge(name, path);
      const words = wordsFor({
        read,
        create: create && mayWrite && !settings.readOnly && !backend.isReadOnly?.(stored),
      });
      if (said.findLast((above) => isWithin(path, above.path))?.words !== words) said.push({ path, words });
    }
    return said.map(({ path, words }) => (said.length === 1 ? words : `${words} in /${path}`)).join('; ');
  }

  const homes = hasHomes(settings);
  const anonymous = logins ? (settings.anonymous ?? 'none') : 'write';
  const open = anonymous === 'none' || homes ? undefined : await rightsOf(undefined, '', anonymous === 'write');
  const shut = open === undefined || open === 'no access';

  const groups = new Map<string, string[]>();
  for (const name of logins?.names.toSorted() ?? []) {
    const home = homes ? innerPath(homeOf(settings, name)) : '';
    const chosen = settings.users?.[name]?.home !== undefined;
    const where = !homes ? '' : home === '' ? ' (the whole share)' : chosen ? ` (home /${home})` : ' (own home)';
    const text = `${where}: ${await rightsOf(name, home, true)}`;
    if (!groups.get(text)?.push(name)) groups.set(text, [name]);
  }
  const users = Array.from(groups, ([text, names]) => listOf(names) + text);
  const closed = `Without a login: no access${settings.links ? ', except through share links' : ''}`;
  return [shut ? closed : `Anyone who can connect, with no login: ${open}`, ...users].map(oneLine);
}
