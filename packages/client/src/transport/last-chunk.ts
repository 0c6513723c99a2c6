import type { Socket } from 'node:net';

/** A size line is short, and one that is not is left for the parser to refuse. */
const MAX_SIZE_DIGITS = 64;

/**
 * Keeps the end of a chunked body from whoever reads the socket, until the function that it gives is called. The
 * socket's next bytes must be the start of a chunk (RFC 9112 §7.1).
 */
export function holdLastChunk(socket: Socket): () => void {
  const { read } = socket;
  let isHeld = false;
  let [digits, isInSize, toPass] = ['', true, 0];

  /** Where the line feed after a size of 0 is, if it is among these bytes. */
  function findEnd(bytes: Buffer): number | undefined {
    for (let at = 0; at < bytes.length; at++) {
      if (toPass > 0) {
        const step = Math.min(toPass, bytes.length - at);
        [toPass, at] = [toPass - step, at + step - 1];
        continue;
      }
      const character = String.fromCharCode(bytes.readUInt8(at));
      isInSize &&= /[\da-f]/i.test(character) && digits.length < MAX_SIZE_DIGITS;
      if (isInSize) digits += character;
      if (character !== '\n') continue;
      const size = Number.parseInt(digits, 16);
      if (size === 0) return at;
      [digits, isInSize, toPass] = ['', true, size + '\r\n'.length];
    }
    return undefined;
  }

  socket.read = (size) => {
    // Node itself asks for 0 bytes, to keep the socket reading.
    if (size === 0) return read.call(socket, 0);
    const bytes: Buffer | null = isHeld ? null : read.call(socket, size);
    const end = bytes ? findEnd(bytes) : undefined;
    if (!bytes || end === undefined) return bytes;
    // Back in the socket, it keeps the socket from ending too.
    isHeld = true;
    socket.unshift(bytes.subarray(end));
    return end > 0 ? bytes.subarray(0, end) : null;
  };
  return () => {
    socket.read = read;
    if (isHeld && !socket.destroyed) socket.emit('readable');
  };
}
