const UNSAFE = /[\p{Control}\p{Bidi_Control}\u2028\u2029]/gu;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** A name from outside, with whatever could steer a terminal or fake a line written as a JSON escape. */
export const shown = (text: string): string => text.replace(UNSAFE, escaped);

/** The same for text that keeps its lines and tabs. */
export const shownAsLines = (text: string): string =>
  text.replaceAll('\r\n', '\n').replace(UNSAFE, (found) => (found === '\n' || found === '\t' ? found : escaped(found)));

export function formatBytes(bytes: number): string {
  const step = Math.min(4, Math.floor(Math.log2(Math.max(bytes, 1)) / 10));
  const value = bytes / 1024 ** step;
  return `${value.toFixed(step === 0 || value >= 100 ? 0 : 1)} ${['B', 'KiB', 'MiB', 'GiB', 'TiB'][step]}`;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function localTime(date: Date | undefined): string {
  if (!date) return '-';
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16).replace('T', ' ');
}
