import { DavSetupError } from '../../errors.js';
import { fold, isWithin, optionPath, overlaps } from '../../paths.js';

/** What some users may do at and below a path. */
export interface AccessRule {
  /** As it appears in URLs below the share, not encoded. */
  path: string;
  /** Names, or `*` for all who have logged in. Without it, the rule is for everybody. */
  users?: readonly string[] | undefined;
  /** `write` includes reading, creating and deleting. `add` is creating alone: a drop box. */
  access: 'none' | 'add' | 'read' | 'write';
}

// Rights are bits, because `add` is neither more nor less than `read`.

/** A folder here can be listed. Alone, this is for the way to something else. */
export const PASS = 1;
/** A name here can be given in a request. */
export const REACH = 2;
export const READ = 4;
export const CREATE = 8;
/** What exists can be replaced and deleted. */
export const CHANGE = 16;

/** The strictest first. */
const RIGHTS = new Map<AccessRule['access'], number>([
  ['none', 0],
  ['add', REACH | CREATE],
  ['read', PASS | REACH | READ],
  ['write', PASS | REACH | READ | CREATE | CHANGE],
]);

interface Compiled {
  key: string;
  rights: number;
  users: ReadonlySet<string> | undefined;
}

const appliesTo = ({ users }: Compiled, name: string | undefined): boolean =>
  !users || (name !== undefined && (users.has(name) || users.has('*')));

const closeness = ({ users }: Compiled): number => (users ? (users.has('*') ? 1 : 2) : 0);
const strictness = ({ rights }: Compiled): number => [...RIGHTS.values()].indexOf(rights);

/** The rules, with every path put through `spell` first. */
class Spelled {
  readonly #spell: (path: string) => string;
  readonly #rules: Compiled[];

  constructor(rules: readonly AccessRule[], spell: (path: string) => string) {
    this.#spell = spell;
    this.#rules = rules
      .map(({ path, users, access }): Compiled => {
        const rights = RIGHTS.get(access);
        if (rights === undefined)
          throw new DavSetupError('INVALID_OPTION', `The rule for ${path} must give add, none, read or write`);
        if (users !== undefined && !Array.isArray(users))
          throw new DavSetupError('INVALID_OPTION', `The users of ${path} must be a list`);
        return { key: spell(optionPath('A rule', path)), rights, users: users && new Set(users) };
      })
      .sort((a, b) => b.key.length - a.key.length || closeness(b) - closeness(a) || strictness(a) - strictness(b));
  }

  rightsAt(path: string, name: string | undefined): number {
    const key = this.#spell(path);
    const rights = this.#given(key, name);
    if (rights !== 0) return rights;
    return this.#rules.some((rule) => isWithin(rule.key, key) && this.#given(rule.key, name) !== 0) ? PASS : 0;
  }

  loginShowsMore(path: string): boolean {
    const key = this.#spell(path);
    return this.#rules.some(({ key: root, users = [] }) => {
      if (!overlaps(root, key)) return false;
      const place = root.length > key.length ? root : key;
      const unseen = (REACH | READ) & ~this.#given(place, undefined);
      return [...users].some((name) => (this.#given(place, name) & unseen) !== 0);
    });
  }

  #given(key: string, name: string | undefined): number {
    return this.#rules.find((rule) => isWithin(key, rule.key) && appliesTo(rule, name))?.rights ?? 0;
  }
}

/** Says who may do what. Some disks ignore case without saying so, so a path must pass both as it is and without it. */
export class RuleTable {
  readonly #exactly: Spelled;
  readonly #ignoringCase: Spelled;

  constructor(rules: readonly AccessRule[]) {
    this.#exactly = new Spelled(rules, (path) => path.normalize('NFC'));
    this.#ignoringCase = new Spelled(rules, fold);
  }

  /** The rights of a user, or without a name those of an anonymous caller. */
  rightsAt(path: string, name: string | undefined): number {
    return this.#exactly.rightsAt(path, name) & this.#ignoringCase.rightsAt(path, name);
  }

  /** Whether some user sees more at or below the path than an anonymous caller. */
  loginShowsMore(path: string): boolean {
    return this.#exactly.loginShowsMore(path);
  }
}
