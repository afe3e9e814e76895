import { crc32, deflateSync } from 'node:zlib';

/**
 * An animated PNG, which sharp cannot write. A frame is `{pixel(x, y), delay}`, and may be a patch with `left`, `top`,
 * `width`, `height`, `dispose` and `blend`. `still` is the pixel function of an image that is no part of the animation.
 */
export function apngOf({ loop = 0, still, ...canvas }, frames) {
  let sequence = 0;
  const body = frames.flatMap((frame, at) => {
    const { width, height, left = 0, top = 0, delay, dispose = 0, blend = 0, pixel } = { ...canvas, ...frame };
    const place = words(sequence++, width, height, left, top, ((delay / 10) << 16) + 100);
    const data = compressed({ width, height }, pixel);
    return [
      chunk('fcTL', place, Buffer.of(dispose, blend)),
      at === 0 && !still ? chunk('IDAT', data) : chunk('fdAT', words(sequence++), data),
    ];
  });
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', words(canvas.width, canvas.height), Buffer.of(8, 6, 0, 0, 0)),
    chunk('acTL', words(frames.length, loop)),
    ...(still ? [chunk('IDAT', compressed(canvas, still))] : []),
    ...body,
    chunk('IEND'),
  ]);
}

function compressed({ width, height }, pixel) {
  const row = (y) => [0, ...Array.from({ length: width }, (_, x) => pixel(x, y)).flat()];
  return deflateSync(Buffer.from(Array.from({ length: height }, (_, y) => row(y)).flat()));
}

function chunk(name, ...parts) {
  const body = Buffer.concat([Buffer.from(name), ...parts]);
  return Buffer.concat([words(body.length - 4), body, words(crc32(body))]);
}

function words(...numbers) {
  return Buffer.from(new Uint32Array(numbers).buffer).swap32();
}
