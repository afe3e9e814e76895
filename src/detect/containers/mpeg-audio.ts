import { anyOf, clear, type Evidence, hint } from '../evidence.js';
import { readLatin1, type Sample } from '../sample.js';

/** An ID3v2 tag may stand before MP3, AAC or FLAC, and more than once. */
export function id3(sample: Sample): Evidence {
  let at = 0;
  for (let tags = 0; tags < 8 && readLatin1(sample, at, 3) === 'ID3'; tags++) {
    const header = sample.read(at, 10);
    const footer = header.readUInt8(5) & 0x10 ? 10 : 0;
    at += 10 + footer + header.subarray(6).reduce((size, byte) => size * 128 + (byte & 0x7f), 0);
  }
  if (readLatin1(sample, at, 4) === 'fLaC') return clear('audio/flac', 'has its signature after an ID3 tag');
  const frames = mpegAudio(sample, at);
  if (frames) return clear(frames.type, 'has audio frames after an ID3 tag');
  return clear('audio/mpeg', 'starts with an ID3 tag', { allows: anyOf('audio/aac', 'audio/flac', 'audio/x-ape') });
}

/** MP3 and ADTS have no signature. Each frame states its length, so they are sure when more frames follow. */
export function mpegAudio(sample: Sample, start: number): Evidence | undefined {
  const padding = sample.read(start, 4096).findIndex(Boolean);
  let at = start + Math.max(padding, 0);
  const first = frameAt(sample, at);
  if (!first) return undefined;
  let count = 0;
  for (let frame: Frame | undefined = first; frame?.type === first.type && count < 3; frame = frameAt(sample, at)) {
    at += frame.length;
    count++;
  }
  if (count === 3) return clear(first.type, 'is a run of audio frames');
  const ends = sample.size !== undefined && at + 6 > sample.size;
  return count === 2 || (ends && padding === 0) ? hint(first.type, 'starts with an audio frame') : undefined;
}

interface Frame {
  readonly type: string;
  readonly length: number;
}

/** Kilobits a second by index (ISO 11172-3 and 13818-3). */
const BIT_RATES = {
  layer2: [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  layer3: [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  low: [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
};
const SAMPLE_RATES = [44100, 48000, 32000];
/** By version: MPEG-2.5, reserved, MPEG-2, MPEG-1. */
const RATE_DIVISORS = [4, undefined, 2, 1];

function frameAt(sample: Sample, at: number): Frame | undefined {
  const header = sample.read(at, 6);
  if (header.length < 6 || header.readUInt16BE(0) < 0xffe0) return undefined;
  const bits = header.readUInt32BE(0);
  const version = (bits >> 19) & 3;
  const layer = 4 - ((bits >> 17) & 3);
  // ADTS uses the layer code that MPEG audio reserves.
  if (layer === 4) {
    const length = (header.readUInt32BE(2) >> 5) & 0x1fff;
    return version >= 2 && length >= 7 ? { type: 'audio/aac', length } : undefined;
  }
  // Layer I is long extinct, and UTF-16's byte-order mark looks like it.
  if (layer === 1) return undefined;
  const rates = version === 3 ? BIT_RATES[layer === 2 ? 'layer2' : 'layer3'] : BIT_RATES.low;
  const bitRate = rates[(bits >> 12) & 15];
  const sampleRate = SAMPLE_RATES[(bits >> 10) & 3];
  const divisor = RATE_DIVISORS[version];
  if (!bitRate || !sampleRate || !divisor) return undefined;
  const bytesPerKilobit = layer === 3 && version !== 3 ? 72_000 : 144_000;
  return {
    type: 'audio/mpeg',
    length: Math.floor((bytesPerKilobit * bitRate * divisor) / sampleRate) + ((bits >> 9) & 1),
  };
}
