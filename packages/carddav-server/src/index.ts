export { type CarddavOptions, carddav } from './carddav.js';
