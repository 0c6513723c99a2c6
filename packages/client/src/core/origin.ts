/** Whether credentials for `home` may go to `url`: its origin is the same, or the same but upgraded to HTTPS. */
export function isHome(home: string | URL, url: string | URL): boolean {
  if (home === url) return true;
  const from = typeof home === 'string' ? new URL(home) : home;
  const to = typeof url === 'string' ? new URL(url) : url;
  if (from.host !== to.host) return false;
  return from.protocol === to.protocol || (to.protocol === 'https:' && to.port === '');
}
