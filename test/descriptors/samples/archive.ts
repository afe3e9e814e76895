import { chmodSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { crc32, gzipSync } from 'node:zlib';
import { execa } from 'execa';
import { encodePath } from '../../../src/system/path-bytes.js';
import { cutShort } from './media.js';

export const PASSWORD = '-p $ecret "x"';
export const LOG = Array.from({ length: 3000 }, (_, at) => `line ${(at * at) % 9973}\n`).join('');

/** What the folder `project` holds, as `treeOf` gives it. */
export const PROJECT = {
  'caffè.txt': 'coffee\n',
  'run.sh': 'executable: true\n',
  '.hidden': '',
  'deep/log.txt': LOG,
  empty: 'folder',
  link: '-> run.sh',
};
export const AWKWARD = {
  '-rf': '1',
  '@list': '2',
  'a\nb *[1] "c": 😀': '3',
  'back\\slash': '4',
  'caf\udce9/old\udcff': '5',
  ['n'.repeat(255)]: '6',
};

/** Lays a tree out in the notation of `treeOf`. */
export function plant(folder, tree) {
  for (const [name, content] of Object.entries(tree)) {
    const path = encodePath(join(folder, name));
    mkdirSync(encodePath(dirname(join(folder, name))), { recursive: true });
    if (content === 'folder') mkdirSync(path);
    else if (content.startsWith('-> ')) symlinkSync(content.slice(3), path);
    else writeFileSync(path, content.replace('executable: ', ''));
    if (content.startsWith('executable: ')) chmodSync(path, 0o755);
  }
}

/** A tar of `[name, content]` members, whatever their names. Content `-> x` is a symbolic link, and `=> x` a hard one. */
export function tarOf(members) {
  const blocks = members.map(([name, content]) => {
    const kind = { '=> ': '1', '-> ': '2' }[content.slice(0, 3)] ?? '0';
    const data = kind === '0' ? content : '';
    const block = Buffer.alloc(512 * (1 + Math.ceil(data.length / 512)));
    const fields = {
      0: name,
      100: '0004755',
      124: data.length.toString(8).padStart(11, '0'),
      136: '14000000000',
      148: '        ',
      156: kind,
      157: data ? '' : content.slice(3),
      257: 'ustar\x0000',
    };
    for (const [at, text] of Object.entries(fields)) block.write(text, Number(at));
    block.write(
      `${block
        .reduce((sum, byte) => sum + byte)
        .toString(8)
        .padStart(6, '0')}\0`,
      148,
    );
    block.write(data, 512);
    return block;
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

/** The same as a zip, which has no hard links. */
export function zipOf(members) {
  const [entries, index] = [[], []];
  for (const [text, content] of members) {
    const isLink = content.startsWith('-> ');
    const [name, data] = [Buffer.from(text), Buffer.from(isLink ? content.slice(3) : content)];
    const facts = Buffer.concat([
      short(10, 0, 0, 0, 0x5021),
      long(crc32(data), data.length, data.length),
      short(name.length, 0),
    ]);
    const place = Buffer.concat([short(0, 0, 0, 0, isLink ? 0o120777 : 0o104755), long(Buffer.concat(entries).length)]);
    index.push(Buffer.concat([long(0x02014b50), short(0x031e), facts, place, name]));
    entries.push(Buffer.concat([long(0x04034b50), facts, name, data]));
  }
  const sizes = long(Buffer.concat(index).length, Buffer.concat(entries).length);
  return Buffer.concat([
    ...entries,
    ...index,
    long(0x06054b50),
    short(0, 0, index.length, index.length),
    sizes,
    short(0),
  ]);
}

/** RAR 4 with stored members, since no free program writes it. */
function rarOf(members) {
  const block = (kind, flags, ...fields) => {
    const rest = Buffer.concat(fields);
    const body = Buffer.concat([Buffer.of(kind), short(flags, rest.length + 7), rest]);
    return Buffer.concat([short(crc32(body) & 0xffff), body]);
  };
  const files = members.flatMap(([name, data]) => [
    block(
      0x74,
      0x8000,
      long(data.length, data.length),
      Buffer.of(3),
      long(crc32(data), 0x50210000),
      Buffer.of(20, 0x30),
      short(name.length),
      long(0o100644),
      Buffer.from(name),
    ),
    Buffer.from(data),
  ]);
  return Buffer.concat([Buffer.from('Rar!\x1a\x07\0'), block(0x73, 0, Buffer.alloc(6)), ...files, block(0x7b, 0x4000)]);
}

const short = (...values) => Buffer.from(values.flatMap((value) => [value & 255, (value >>> 8) & 255]));
const long = (...values) => short(...values.flatMap((value) => [value, value >>> 16]));

const written = (type, content) => ({ type, make: (path) => writeFileSync(path, content()) });
const packed = (type, program, words, names = ['project']) => ({
  type,
  make: async (path, sample) =>
    execa(program, [...words, path, ...names], { cwd: dirname(await sample(names[0])), env: { LC_ALL: 'C.UTF-8' } }),
});
const tarred = (type, ...words) => packed(type, 'bsdtar', [...words, '-acf']);
const compressed = (type, program, ...words) => ({
  type,
  make: (path) => execa(program, [...words, '-c'], { input: LOG, stdout: { file: path } }),
});

/** One bit of the content is wrong, which only a checksum shows. */
function flipped(bytes) {
  bytes[bytes.indexOf('line 4')] ^= 1;
  return bytes;
}

export default {
  project: { type: 'inode/directory', make: (path) => plant(path, PROJECT) },
  'server.log': written('text/plain', () => LOG),

  // Each holds the folder `project`. These need bsdtar.
  'project.zip': tarred('application/zip'),
  'project.tar': tarred('application/x-tar'),
  'project.tar.gz': tarred('application/x-compressed-tar'),
  'project.tar.bz2': tarred('application/x-bzip2-compressed-tar'),
  'project.tar.xz': tarred('application/x-xz-compressed-tar'),
  'project.tar.zst': tarred('application/x-zstd-compressed-tar'),
  'project.tar.lz': tarred('application/x-lzip-compressed-tar', '--lzip'),
  'project.tar.lz4': tarred('application/x-lz4-compressed-tar', '--lz4'),
  'project.7z': tarred('application/x-7z-compressed'),
  'project.cpio': tarred('application/x-cpio'),
  'project.xar': tarred('application/x-xar', '--format=xar'),
  'locked.zip': tarred('application/zip', '--options=zip:encryption=zipcrypt', '--passphrase', PASSWORD),
  'locked.7z': packed('application/x-7z-compressed', '7z', ['a', '-snl', '-mhe=on', `-p${PASSWORD}`]),

  // Each holds server.log.
  'server.iso': packed('application/x-iso9660-image', 'bsdtar', ['-acf'], ['server.log']),
  'server.a': packed('application/x-archive', 'bsdtar', ['--format=ar', '-cf'], ['server.log']),
  'server.rar': written('application/vnd.rar', () => rarOf([['server.log', LOG]])),
  'server.log.gz': written('application/gzip', () => gzipSync(LOG)),
  'server.log.xz': compressed('application/x-xz', 'xz'),
  'server.log.lzma': compressed('application/x-lzma', 'xz', '--format=lzma'),
  'server.log.zst': compressed('application/zstd', 'zstd'),
  'server.log.bz2': compressed('application/x-bzip2', 'bzip2'),

  'cut.tar': written('application/x-tar', () => tarOf([['server.log', LOG]]).subarray(0, 5000)),
  'cut.zip': cutShort('application/zip', 'project.zip'),
  'cut.7z': cutShort('application/x-7z-compressed', 'project.7z'),
  'cut.gz': cutShort('application/gzip', 'server.log.gz'),
  'cut.xz': cutShort('application/x-xz', 'server.log.xz'),
  'cut.zst': cutShort('application/zstd', 'server.log.zst'),
  'cut.bz2': cutShort('application/x-bzip2', 'server.log.bz2'),
  'flipped.zip': written('application/zip', () => flipped(zipOf([['server.log', LOG]]))),
  'flipped.tar.gz': written('application/x-compressed-tar', () =>
    flipped(gzipSync(tarOf([['server.log', LOG]]), { level: 0 })),
  ),
};
