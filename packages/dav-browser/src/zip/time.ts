const FIRST_DOS_TIME = Date.UTC(1980, 0, 2);
const LAST_DOS_TIME = Date.UTC(2107, 11, 30);
const NTFS_EPOCH = Date.UTC(1601, 0, 1);
const LAST_TIME = Date.UTC(9999, 11, 31);

/** The nearest time that a zip entry's own date can hold, in the server's zone (APPNOTE §4.4.6). */
export function dosTime(time: number): number {
  const local = new Date(Math.min(Math.max(time, FIRST_DOS_TIME), LAST_DOS_TIME));
  const day = ((local.getFullYear() - 1980) << 9) | ((local.getMonth() + 1) << 5) | local.getDate();
  return day * 0x10000 + ((local.getHours() << 11) | (local.getMinutes() << 5) | (local.getSeconds() >> 1));
}

/** Info-ZIP's extended timestamp: signed seconds since 1970. */
function unixField(time: number): Buffer {
  const seconds = Math.floor(time / 1000);
  if (seconds !== (seconds | 0)) return Buffer.alloc(0);
  const field = Buffer.from([0x55, 0x54, 5, 0, 1, 0, 0, 0, 0]);
  field.writeInt32LE(seconds, 5);
  return field;
}

/** APPNOTE §4.5.5: the modified, accessed and created times, in tenths of a microsecond since 1601. */
function ntfsField(time: number): Buffer {
  const field = Buffer.alloc(36);
  field.set([0x0a, 0, 32, 0, 0, 0, 0, 0, 1, 0, 24, 0]);
  const ticks = BigInt(Math.floor(Math.min(Math.max(time, NTFS_EPOCH), LAST_TIME)) - NTFS_EPOCH) * 10_000n;
  for (const at of [12, 20, 28]) field.writeBigUInt64LE(ticks, at);
  return field;
}

/** The extra fields for a time that the entry's own date cannot hold. Each unpacker knows one or the other. */
export function timeFields(time: number): Buffer | undefined {
  return time < FIRST_DOS_TIME || time > LAST_DOS_TIME ? Buffer.concat([unixField(time), ntfsField(time)]) : undefined;
}
