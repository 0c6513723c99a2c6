/** How a value is written in a media type. */
export type MediaKind = 'json' | 'form' | 'multipart' | 'text' | 'bytes';

/** A media type or a range of them, without its parameters. */
export const essenceOf = (type: string): string => (type.split(';', 1)[0] ?? '').trim().toLowerCase();

export function kindOf(type: string): MediaKind {
  const essence = essenceOf(type);
  if (/[/+](?:x-)?json$/.test(essence)) return 'json';
  if (essence === 'application/x-www-form-urlencoded') return 'form';
  if (essence.startsWith('multipart/')) return 'multipart';
  return /^text\/|^application\/(?:.*\+)?(?:xml|yaml)$/.test(essence) ? 'text' : 'bytes';
}

/** The most exact of `ranges` that covers a media type. */
export function matchOf(ranges: readonly string[], type: string): string | undefined {
  const essence = essenceOf(type);
  const covering = [essence, essence.replace(/\/.*/s, '/*'), '*/*'];
  return covering.map((one) => ranges.find((range) => essenceOf(range) === one)).find(Boolean);
}
