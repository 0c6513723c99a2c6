import fc from 'fast-check';
import { stretched } from './damage.js';
import { feed, type Shape, stretch, type Target } from './target.js';

const STEP = 4;
/** A step costs 4 times as much in linear time, and 16 times in quadratic time. */
const WORST_RATIO = 10;
/** Shorter times are mostly noise. */
const MEASURABLE_MS = 10;
const SLOW_MS = 1000;
const FIRST_LENGTH = 64_000;

async function timeOf(target: Target, shape: Shape, length: number, tries: number): Promise<number> {
  const text = stretch(shape, length);
  let best = Number.POSITIVE_INFINITY;
  for (let left = tries; left > 0; left--) {
    const [start, used] = [performance.now(), process.cpuUsage()];
    await feed(target, text);
    // The clock also counts other programs, and processor time also counts other threads.
    const { user, system } = process.cpuUsage(used);
    best = Math.min(best, performance.now() - start, (user + system) / 1000);
  }
  return best;
}

/** What is wrong with the time that the shape takes, if it grows too fast at every step until it is plainly slow. */
async function faultOf(target: Target, shape: Shape): Promise<string | undefined> {
  const first = await timeOf(target, shape, FIRST_LENGTH, 1);
  if (first < MEASURABLE_MS) return undefined;
  let time = await timeOf(target, shape, FIRST_LENGTH / STEP, 2);
  for (let length = FIRST_LENGTH; ; length *= STEP) {
    const before = time;
    time = await timeOf(target, shape, length, 2);
    if (time < before * WORST_RATIO) return undefined;
    if (time > SLOW_MS) {
      return `${Math.round(before)} ms for ${length / STEP} characters, and ${Math.round(time)} ms for ${length}`;
    }
  }
}

/** A run of spaces after each mark of a sample. Patterns that allow white space twice in a row backtrack on it. */
function spaced(sample: string): Shape[] {
  return Array.from(sample.matchAll(/\W/g), ({ index }): Shape => [sample.slice(0, index + 1), ' ', 'x']);
}

/** Tries the target's own shapes, spaced ones and `count` random ones, and describes the first that fails or is worse than linear. */
export async function checkGrowth(target: Target, seed: number, count: number): Promise<string | undefined> {
  const random = fc.sample(stretched(target.samples), { seed, numRuns: count, unbiased: true });
  for (const shape of [...target.shapes, ...target.samples.flatMap(spaced), ...random]) {
    const fault = await faultOf(target, shape).catch((error: unknown) => String(error).slice(0, 300));
    if (fault) return `${JSON.stringify(shape)}: ${fault}`;
  }
  return undefined;
}
