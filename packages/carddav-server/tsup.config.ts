import { packageBuild } from '../../tools/build-config/tsup.js';

export default packageBuild();
