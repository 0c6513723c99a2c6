import type { Existing, Sought } from '../resource.js';

/** What access is asked for. `write` covers content, properties and locks of what already exists. */
export type Operation = 'read' | 'write' | 'create' | 'delete';

/** One change to the tree. `target.entry` is what is there before it, and `size` the file's size after it, if known. */
export type Change =
  | { type: 'create'; target: Sought; kind: 'file' | 'folder'; size: number | undefined }
  | { type: 'write'; target: Existing; size: number | undefined }
  | { type: 'properties'; target: Existing; names: readonly string[] }
  | { type: 'delete'; target: Existing }
  | { type: 'copy' | 'move'; target: Sought; source: Existing; recursive: boolean }
  | { type: 'lock'; target: Sought; deep: boolean }
  | { type: 'unlock'; target: Sought };
