import { randomUUID } from 'node:crypto';
import type { RecordStore } from '../../backend/records.js';
import type { Backend } from '../../backend/types.js';
import { keys, SPACE } from './log.js';

/** A stored pin outlasts its node by this long. */
const LEASE_MS = 120_000;
const MAX_STORED = 1000;

/** Keeps the versions from some event on from expiring or giving way, while a restore needs them. */
export class Pins {
  readonly #own = new Set<{ id: string }>();
  /** Where other processes read them. */
  readonly #shared: RecordStore | undefined;

  constructor({ exclusive, records, isReadOnly }: Backend) {
    this.#shared = exclusive || isReadOnly?.('') ? undefined : records;
  }

  /** `id` is an event's, or its start. It gives the function that ends the pin, which never rejects. */
  async add(id: string): Promise<() => Promise<void>> {
    const [pin, key] = [{ id }, keys.pins + randomUUID()];
    const store = async (value: string | undefined): Promise<void> =>
      this.#shared?.update(SPACE, new Map([[key, value]]));
    const renew = (): Promise<void> => store(JSON.stringify([id, Date.now() + LEASE_MS]));
    await renew();
    this.#own.add(pin);
    const timer = this.#shared && setInterval(() => renew().catch(() => {}), LEASE_MS / 4).unref();
    return async () => {
      clearInterval(timer);
      this.#own.delete(pin);
      await store(undefined).catch(() => {});
    };
  }

  /** Gives a test of whether an event is pinned. Pins of this process count as soon as they are added. */
  async read(records: RecordStore): Promise<(id: string) => boolean> {
    const stored = this.#shared ? await records.range(SPACE, { prefix: keys.pins, limit: MAX_STORED }) : [];
    const leases = stored.map(([key, text]): [string, string, number] => [
      key,
      ...(JSON.parse(text) as [string, number]),
    ]);
    const ended = leases.filter(([, , until]) => until < Date.now());
    if (ended.length > 0) await records.update(SPACE, new Map(ended.map(([key]) => [key, undefined])));
    const others = leases.filter((lease) => !ended.includes(lease)).map(([, id]) => ({ id }));
    return (id) => [...this.#own, ...others].some((pin) => id >= pin.id);
  }
}
