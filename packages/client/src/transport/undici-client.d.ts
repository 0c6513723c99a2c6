// undici's main module also loads fetch, WebSocket and its mocks, and installs a global dispatcher.
declare module 'undici/lib/dispatcher/client.js' {
  export { Client as default } from 'undici';
}
