import type { Backend } from '../backend/types.js';
import { Driver } from './driver.js';
import { fileChecks } from './file-checks.js';
import { runModel } from './model-run.js';
import { recordChecks } from './record-checks.js';
import { stateChecks } from './state-checks.js';
import { transactionChecks } from './transaction-checks.js';

/** One test, for any test runner. It rejects with an assertion error if the backend breaks the contract. */
export interface ContractTest {
  name: string;
  run(): Promise<void>;
}

/** Options of `backendContract`. */
export interface ContractOptions {
  /** One run of random requests, compared with a simple model, for each seed. `[1, 2, 3]` by default. */
  seeds?: readonly number[] | undefined;
  /** Requests in each of those runs. 150 by default. */
  steps?: number | undefined;
}

/**
 * What every backend must do. `open` gives a new, empty backend for each test, which closes it afterwards. Optional
 * capabilities are checked if the backend has them.
 *
 * @example
 * for (const { name, run } of backendContract(() => myBackend())) test(name, run);
 */
export function backendContract(open: () => Backend | Promise<Backend>, options: ContractOptions = {}): ContractTest[] {
  const { seeds = [1, 2, 3], steps = 150 } = options;
  const checks = { ...fileChecks, ...stateChecks, ...recordChecks, ...transactionChecks };
  for (const seed of seeds)
    checks[`random requests agree with the model (seed ${seed})`] = ({ backend }) => runModel(backend, seed, steps);
  checks['sync and history agree with the model'] = async ({ backend }) => {
    if (backend.records && backend.keep) await runModel(backend, seeds[0] ?? 1, steps, true);
  };
  return Object.entries(checks).map(([name, check]) => ({
    name,
    async run() {
      const backend = await open();
      try {
        await check(new Driver(backend));
      } finally {
        await backend.close?.();
      }
    },
  }));
}
