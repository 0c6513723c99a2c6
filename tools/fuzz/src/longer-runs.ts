// Stands in for fast-check under `pnpm fuzz`, so that every property test gets that run's seed and more cases.
import { createRequire } from 'node:module';
import type * as FastCheck from 'fast-check';

const original: typeof FastCheck = createRequire(import.meta.url)('fast-check');

function assert<T>(property: FastCheck.IRawProperty<T>, parameters: FastCheck.Parameters<T> = {}): unknown {
  const numRuns = (parameters.numRuns ?? 100) * Number(process.env.FUZZ_FACTOR);
  return original.assert(property, { ...parameters, seed: Number(process.env.FUZZ_SEED), numRuns });
}

const longer: object = { ...original, assert };
export default longer;
