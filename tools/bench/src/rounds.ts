/** A contestant that has taken this long sits out the rest, once it has three results. */
const BUDGET_MS = 25_000;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

/** The milliseconds that the work takes. */
export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Measures each contestant in turn, forwards and then backwards, so that drift hits all alike. One round warms up. */
export async function alternate(
  rounds: number,
  contestants: Record<string, () => number | Promise<number>>,
): Promise<Map<string, number[]>> {
  const entries = Object.entries(contestants);
  const results = new Map(entries.map(([name]): [string, number[]] => [name, []]));
  const spent = new Map<string, number>();
  for (let round = 0; round <= rounds; round++) {
    for (const [name, measure] of round % 2 ? entries : entries.toReversed()) {
      if ((results.get(name)?.length ?? 0) >= 3 && (spent.get(name) ?? 0) > BUDGET_MS) continue;
      const start = performance.now();
      const value = await measure();
      spent.set(name, (spent.get(name) ?? 0) + performance.now() - start);
      if (round > 0) results.get(name)?.push(value);
    }
  }
  return results;
}

const figure = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });

/** Prints medians and ranges, and each one's speed as a ratio to the baseline's. */
export function report(title: string, unit: '/s' | ' ms', baseline: string, results: Map<string, number[]>): void {
  console.log(`\n${title}`);
  const base = median(results.get(baseline) ?? []);
  for (const [name, values] of results) {
    const ratio = unit === '/s' ? median(values) / base : base / median(values);
    const range = `${figure(Math.min(...values))} to ${figure(Math.max(...values))}`;
    console.log(
      `  ${name.padEnd(28)}${(figure(median(values)) + unit).padStart(11)}  ${ratio.toFixed(2).padStart(6)} x ${baseline}  (${range})`,
    );
  }
}
