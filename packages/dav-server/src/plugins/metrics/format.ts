import type { Figure } from '../../figure.js';

// Prometheus' text format, version 0.0.4.

export const METRICS_TYPE = 'text/plain; version=0.0.4; charset=utf-8';

const escaped = (text: string, signs: RegExp): string =>
  text.replace(signs, (sign) => (sign === '\n' ? '\\n' : `\\${sign}`));
const safeName = (name: string): string => name.replace(/\W/g, '_');

export function header(name: string, help: string, type: string): string {
  return `# HELP ${name} ${escaped(help, /[\\\n]/g)}\n# TYPE ${name} ${type}\n`;
}

export function seriesOf(name: string, labels: Figure['labels'] = {}): string {
  const pairs = Object.entries(labels).map(([label, value]) => `${safeName(label)}="${escaped(value, /[\\"\n]/g)}"`);
  return pairs.length === 0 ? name : `${name}{${pairs.join(',')}}`;
}

/** Figures of one name and the same labels, as two mounts give them, are added up. */
export function formatFigures(prefix: string, figures: readonly Figure[]): string {
  const families = new Map<string, { help: string; values: Map<string, number> }>();
  for (const { name: given, help, labels, value } of figures) {
    const name = prefix + safeName(given);
    const family = families.get(name) ?? { help, values: new Map() };
    const series = seriesOf(name, labels);
    families.set(name, family);
    family.values.set(series, (family.values.get(series) ?? 0) + value);
  }
  const lines = ([series, value]: [string, number]): string =>
    `${series} ${String(value)
      .replace(/^Infinity/, '+Inf')
      .replace('Infinity', 'Inf')}\n`;
  return Array.from(
    families,
    ([name, { help, values }]) =>
      header(name, help, name.endsWith('_total') ? 'counter' : 'gauge') + [...values].map(lines).join(''),
  ).join('');
}
