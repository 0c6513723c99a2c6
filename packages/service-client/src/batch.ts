import { ConfigError } from '@sabrewing/client';

/** A call that has not been made yet. Its arguments are checked when it runs. */
export interface Command<Result = unknown> {
  readonly operation: string;
  run(options?: { signal?: AbortSignal | undefined }): Promise<Result>;
}

/** How one command of a batch ended. */
export type BatchResult<Result = unknown> = { ok: true; result: Result } | { ok: false; error: unknown };

/** The options of `runBatch`. */
export interface BatchOptions {
  /** 25 by default. */
  concurrency?: number | undefined;
  /** The first error aborts the running commands, starts no more, and is thrown. By default errors are results. */
  failFast?: boolean | undefined;
  signal?: AbortSignal | undefined;
}

type ResultsOf<Commands> = {
  -readonly [Index in keyof Commands]: Commands[Index] extends Command<infer Result> ? BatchResult<Result> : never;
};

/** Runs commands side by side, from any services, and gives their results in the same order. */
export function runBatch<const Commands extends readonly Command[]>(
  commands: Commands,
  options?: BatchOptions,
): Promise<ResultsOf<Commands>>;
export function runBatch<Result>(
  commands: Iterable<Command<Result>> | AsyncIterable<Command<Result>>,
  options?: BatchOptions,
): Promise<BatchResult<Result>[]>;
export async function runBatch(
  commands: Iterable<Command> | AsyncIterable<Command>,
  options: BatchOptions = {},
): Promise<unknown> {
  const { concurrency = 25, failFast } = options;
  if (!(concurrency >= 1)) throw new ConfigError('INVALID_OPTION', 'concurrency must be 1 or more');
  const stop = new AbortController();
  const signal = options.signal ? AbortSignal.any([stop.signal, options.signal]) : stop.signal;
  const results: BatchResult[] = [];
  const running = new Set<Promise<unknown>>();
  let [count, wake] = [0, (): void => {}];

  async function runOne(command: Command, index: number): Promise<void> {
    try {
      results[index] = { ok: true, result: await command.run({ signal }) };
    } catch (error) {
      results[index] = { ok: false, error };
      if (failFast) stop.abort(error);
    }
  }

  try {
    for await (const command of commands) {
      if (signal.aborted) break;
      const task: Promise<unknown> = runOne(command, count++).then(() => running.delete(task) && wake());
      if (running.add(task).size < concurrency) continue;
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
  } catch (error) {
    stop.abort(error);
  }
  await Promise.all(running);
  signal.throwIfAborted();
  return results;
}
