// biome-ignore-all lint/suspicious/noControlCharactersInRegex: the patterns describe bytes
import { anyOf, clear, type Evidence } from '../evidence.js';
import { readLatin1, type Sample } from '../sample.js';

/** In order of precedence: a file with any video stream is a video. */
const OGG_CODECS = [
  ['video/ogg', /^(\x80theora|\x80daala|\x01video|BBCD|OVP80)/],
  ['audio/opus', /^OpusHead/],
  ['audio/ogg', /^(\x01vorbis|\x7fFLAC|fLaC|Speex {3}|\x01audio|PCM {5}|CELT {4})/],
] as const;

/** The first pages of all streams come first, and each starts with its codec's name (RFC 3533). */
export function ogg({ head }: Sample): Evidence {
  const packets: string[] = [];
  for (let at = 0; at + 27 < head.length && head.readUInt8(at + 5) & 2; ) {
    const body = at + 27 + head.readUInt8(at + 26);
    packets.push(head.toString('latin1', body, body + 8));
    at = head.subarray(at + 27, body).reduce((end, size) => end + size, body);
  }
  const [type] = OGG_CODECS.find(([, pattern]) => packets.some((packet) => pattern.test(packet))) ?? [];
  if (type === undefined) return clear('application/ogg', 'is Ogg', { allows: anyOf('audio/ogg', 'video/ogg') });
  const excludes = type === 'audio/ogg' ? anyOf('audio/opus') : undefined;
  return clear(type, `is Ogg with ${type.startsWith('video') ? 'a video stream' : 'sound alone'}`, { excludes });
}

// The halves of the stream types' GUIDs that differ, as stored.
const ASF_VIDEO = '\xc0\xef\x19\xbc\x4d\x5b\xcf\x11';
const ASF_AUDIO = '\x40\x9e\x69\xf8\x4d\x5b\xcf\x11';

/** ASF's header object describes every stream. */
export function asf(sample: Sample): Evidence {
  const size = sample.head.readUInt32LE(16);
  const header = readLatin1(sample, 0, Math.min(size, 1024 * 1024));
  if (header.includes(ASF_VIDEO)) return clear('video/x-ms-wmv', 'is ASF with a video stream');
  if (header.includes(ASF_AUDIO)) return clear('audio/x-ms-wma', 'is ASF with sound alone');
  return clear('application/vnd.ms-asf', 'is ASF', { allows: anyOf('video/x-ms-wmv', 'audio/x-ms-wma') });
}
