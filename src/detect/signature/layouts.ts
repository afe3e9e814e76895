import { mpegAudio } from '../containers/mpeg-audio.js';
import { isTarHeader } from '../containers/tar.js';
import { clear, type Evidence, hint } from '../evidence.js';
import { readLatin1, type Sample } from '../sample.js';

/** Binary formats that do not start with a signature, and are known by how their parts fit together. */
export function byLayout(sample: Sample): Evidence | undefined {
  if (isTarHeader(sample.head)) return clear('application/x-tar', 'has a tar header');
  return transportStream(sample) ?? mpegAudio(sample, 0) ?? discImage(sample) ?? binaryStl(sample) ?? latePdf(sample);
}

/** Packets of 188 bytes that start with "G"; Blu-ray puts a time stamp before each, and DVB a checksum after. */
function transportStream({ head }: Sample): Evidence | undefined {
  const repeats = (first: number, step: number): boolean => {
    const count = Math.min(8, Math.ceil((head.length - first) / step));
    return (
      count >= 3 && Array.from({ length: count }, (_, at) => head[first + at * step]).every((byte) => byte === 0x47)
    );
  };
  const found = repeats(0, 188) || repeats(4, 192) || repeats(0, 204);
  return found ? clear('video/mp2t', 'is a run of transport stream packets') : undefined;
}

function discImage(sample: Sample): Evidence | undefined {
  if (/^(CD001|BEA01)$/.test(readLatin1(sample, 0x8001, 5))) {
    return clear('application/x-iso9660-image', 'has a volume descriptor');
  }
  const trailer = readLatin1(sample, (sample.size ?? 0) - 512, 8);
  return trailer === 'koly\0\0\0\x04' ? clear('application/x-apple-diskimage', 'ends in a UDIF trailer') : undefined;
}

function binaryStl({ head, size }: Sample): Evidence | undefined {
  const triangles = head.length >= 84 ? head.readUInt32LE(80) : 0;
  return triangles > 0 && size === 84 + 50 * triangles ? clear('model/stl', 'its size fits its triangles') : undefined;
}

/** Readers accept a PDF header anywhere in the first 1,024 bytes. */
function latePdf({ head }: Sample): Evidence | undefined {
  return /%PDF-\d\.\d/.test(head.toString('latin1', 0, 1032))
    ? hint('application/pdf', 'has a late header')
    : undefined;
}
