import { DavError } from '../../errors.js';
import type { Checksum } from './checksum-headers.js';
import { type Algorithm, type Hash, startHash } from './hashes.js';

/** Holds bytes to their checksums. Each algorithm runs once, however often it is named. */
export class Verifier {
  readonly #checksums: readonly Checksum[];
  readonly #hashes = new Map<Algorithm, Hash>();

  constructor(checksums: readonly Checksum[]) {
    this.#checksums = checksums;
    for (const algorithm of new Set(checksums.map((checksum) => checksum.algorithm)))
      this.#hashes.set(algorithm, startHash(algorithm));
  }

  update(bytes: Uint8Array): void {
    for (const hash of this.#hashes.values()) hash.update(bytes);
  }

  /** Throws 400 unless every checksum fits. `subject` names what was hashed. */
  finish(subject: string): void {
    const digests = new Map(Array.from(this.#hashes, ([algorithm, hash]) => [algorithm, hash.digest()]));
    const wrong = this.#checksums.find(({ algorithm, value }) => !digests.get(algorithm)?.equals(value));
    if (!wrong) return;
    throw new DavError(400, `${subject} does not fit the ${wrong.algorithm} in ${wrong.header}, so nothing was stored`);
  }
}
