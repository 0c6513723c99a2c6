export { type NodeListenerOptions, toNodeListener } from './listener.js';
export { type RunningServer, type ServeOptions, serve } from './serve.js';
