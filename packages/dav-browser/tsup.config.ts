import { writeFileSync } from 'node:fs';
import { packageBuild } from '../../tools/build-config/tsup.js';
import { pageModule } from './page-module.js';

export default packageBuild({
  external: ['#page'],
  onSuccess: async () => writeFileSync('dist/page.js', pageModule()),
});
