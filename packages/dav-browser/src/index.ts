export { type BrowserOptions, browser } from './browser.js';
