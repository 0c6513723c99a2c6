import type { Target } from '../target.js';
import { collectionTargets } from './collections.js';
import { documentTargets } from './documents.js';
import { fileTargets } from './files.js';
import { headerTargets } from './headers.js';
import { loginTargets } from './logins.js';
import { messageTargets } from './messages.js';
import { openApiTargets } from './openapi.js';
import { serverTargets } from './server.js';

export const targets: readonly Target[] = [
  ...headerTargets,
  ...messageTargets,
  ...documentTargets,
  ...serverTargets,
  ...collectionTargets,
  ...loginTargets,
  ...fileTargets,
  ...openApiTargets,
];
