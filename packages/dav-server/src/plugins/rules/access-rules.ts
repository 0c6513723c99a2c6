import type { DavPlugin } from '../../core/plugin.js';
import { DavSetupError } from '../../errors.js';
import { fold, isWithin, optionPath } from '../../paths.js';

const LEVELS = ['none', 'read', 'write'] as const;
/** Above none and below read: a folder here can be listed, and shows only the way to something readable. */
const ON_THE_WAY = 0.5;

/** What some users may do at and below a path. */
export interface AccessRule {
  /** As it appears in URLs below the share, not encoded. */
  path: string;
  /** Names, or `*` for all who have logged in. Without it, the rule is for everybody. */
  users?: readonly string[] | undefined;
  /** `write` includes reading, creating and deleting. */
  access: 'none' | 'read' | 'write';
}

interface Compiled {
  key: string;
  level: number;
  users: ReadonlySet<string> | undefined;
}

const appliesTo = ({ users }: Compiled, name: string | undefined): boolean =>
  !users || (name !== undefined && (users.has(name) || users.has('*')));

/** Gives the level of access for a path, with every path put through `spell` first. */
function evaluator(rules: readonly AccessRule[], spell: (path: string) => string) {
  const closeness = ({ users }: Compiled): number => (users ? (users.has('*') ? 1 : 2) : 0);
  const compiled = rules
    .map(({ path, users, access }): Compiled => {
      const level = LEVELS.indexOf(access);
      if (level < 0) throw new DavSetupError('INVALID_OPTION', `The rule for ${path} must give none, read or write`);
      if (users !== undefined && !Array.isArray(users))
        throw new DavSetupError('INVALID_OPTION', `The users of ${path} must be a list`);
      return { key: spell(optionPath('A rule', path)), level, users: users && new Set(users) };
    })
    .sort((a, b) => b.key.length - a.key.length || closeness(b) - closeness(a) || a.level - b.level);
  const levelAt = (key: string, name: string | undefined): number =>
    compiled.find((rule) => isWithin(key, rule.key) && appliesTo(rule, name))?.level ?? 0;
  return (path: string, name: string | undefined): number => {
    const key = spell(path);
    const level = levelAt(key, name);
    if (level > 0) return level;
    return compiled.some((rule) => isWithin(rule.key, key) && levelAt(rule.key, name) > 0) ? ON_THE_WAY : 0;
  };
}

/**
 * Read and write rules by path. The rule with the longest path decides. Among those, one that names the user beats `*`,
 * which beats one for everybody, and then the strictest wins. Where no rule applies, there is no access.
 */
export function accessRules(rules: readonly AccessRule[]): DavPlugin {
  // Some disks ignore case without saying so. A path must pass both as it is and with its case ignored.
  const [exactly, ignoringCase] = [evaluator(rules, (path) => path.normalize('NFC')), evaluator(rules, fold)];
  return {
    name: 'access-rules',
    description: 'Read and write rules by path',
    access(operation, path, { user, backend }) {
      const level = Math.min(exactly(path, user?.name), ignoringCase(path, user?.name));
      if (operation !== 'read') return level === 2;
      return level === ON_THE_WAY ? backend.files.stat(path).then((entry) => entry?.kind !== 'file') : level > 0;
    },
  };
}

/** Refuses every change. */
export function readOnly(): DavPlugin {
  return { name: 'read-only', description: 'Refuses every change', access: (operation) => operation === 'read' };
}
