// Just under the largest block from which glibc learns (mallopt(3), M_MMAP_THRESHOLD).
const BLOCK_SIZE = 30 * 2 ** 20;

/**
 * glibc gives the buffers of libvips back to the system after each image, and has them mapped again for the next, which
 * takes an eighth of a resize. Once it has seen a large block freed, it keeps that much. Elsewhere this does nothing.
 */
export function keepFreedMemory(): void {
  // A closed port drops what is sent to it at once, without waiting for the garbage collector.
  const { port1: port } = new MessageChannel();
  port.close();
  port.postMessage(null, [new ArrayBuffer(BLOCK_SIZE)]);
}
