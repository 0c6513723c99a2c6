import type { DavPlugin } from '../../core/plugin.js';
import { DavSetupError } from '../../errors.js';
import { dropBox } from './drop-box.js';
import { loginPrompt } from './login-prompt.js';
import { type AccessRule, CHANGE, CREATE, PASS, READ, RuleTable } from './rule-table.js';

/** Options of `accessRules`. */
export interface AccessRulesOptions {
  /**
   * Where a login is optional: when an anonymous OPTIONS of a folder is asked for one. With `auto`, the default, that is
   * where the caller may only pass through and a user would see more.
   */
  askLogin?: 'auto' | 'always' | 'never' | undefined;
}

/**
 * Rules by path. The rule with the longest path decides. Among those, one that names the user beats `*`, which beats
 * one for everybody, and then the strictest wins. Where no rule applies, there is no access.
 */
export function accessRules(rules: readonly AccessRule[], { askLogin = 'auto' }: AccessRulesOptions = {}): DavPlugin {
  if (!['auto', 'always', 'never'].includes(askLogin))
    throw new DavSetupError('INVALID_OPTION', 'askLogin must be auto, always or never');
  const table = new RuleTable(rules);
  const version = JSON.stringify(rules);
  const box = rules.some(({ access }) => access === 'add') ? dropBox(table) : undefined;
  return {
    name: 'access-rules',
    description: 'Read and write rules by path',
    access(operation, path, { user, backend }, kind) {
      const rights = table.rightsAt(path, user?.name);
      if (operation !== 'read') return (rights & (operation === 'create' ? CREATE : CHANGE)) !== 0;
      if (rights & READ) return true;
      if (kind) return (rights & PASS) !== 0 && kind !== 'file';
      return (rights & PASS) !== 0 && backend.files.stat(path).then((entry) => entry?.kind !== 'file');
    },
    accessVersion: () => version,
    ...box,
    methods: { ...box?.methods, ...(askLogin !== 'never' && { OPTIONS: loginPrompt(table, askLogin) }) },
  };
}

/** Refuses every change. */
export function readOnly(): DavPlugin {
  return {
    name: 'read-only',
    description: 'Refuses every change',
    access: (operation) => operation === 'read',
    accessVersion: () => '',
  };
}
