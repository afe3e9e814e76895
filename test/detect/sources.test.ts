import { once } from 'node:events';
import { createReadStream, symlinkSync, truncateSync } from 'node:fs';
import { createServer } from 'node:http';
import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { bytes, detecting, JPEG, NOISE } from './detecting.js';

async function serving(answer) {
  const server = createServer(answer).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return (path) => new URL(path, `http://127.0.0.1:${server.address().port}`);
}

test('a link is followed, and a dangling one is an error', async () => {
  const { detection, box } = await detecting({}, { photo: JPEG });
  symlinkSync('photo', box.path('link'));
  symlinkSync('gone', box.path('dangling'));
  expect((await detection.detect(box.path('link'))).type).toBe('image/jpeg');
  await expect(detection.detect(box.path('dangling'))).rejects.toMatchObject({
    details: ['no such file or directory'],
  });
});

test('a folder, a FIFO that nobody writes to and a device are named without being read', async () => {
  const { detection, box } = await detecting({}, { 'folder.jpg/a': '' });
  await box.exec('mkfifo', ['fifo.txt']);
  const paths = [box.path('folder.jpg'), box.path('fifo.txt'), '/dev/zero'];
  const found = await Promise.all(paths.map(async (path) => (await detection.detect(path)).type));
  expect(found).toEqual(['inode/directory', 'inode/fifo', 'inode/chardevice']);
});

test('no detector can read more than a few megabytes of a 10 GB file', async () => {
  const { detection, box } = await detecting({}, { huge: bytes('PK\x03\x04') });
  truncateSync(box.path('huge'), 10e9);
  let read = 0;
  const detect = (sample) => {
    for (let at = 0; at < sample.size; at += 1e8) read += sample.read(at, 1e8).length;
    return [];
  };
  expect((await detection.detect(box.path('huge'))).type).toBe('application/zip');
  detection.detectors.register({ name: 'greedy', detect });
  await detection.detect(box.path('huge'));
  expect(read).toBe(4 * 1024 * 1024);
});

test.each([
  ['short', JPEG],
  ['long', Buffer.concat([JPEG, Buffer.alloc(3e6, 'abc')])],
])('a %s stream is left readable from its start', async (_, content) => {
  const { detection, box } = await detecting({}, { photo: content });
  const streams = [createReadStream(box.path('photo')), Readable.from([content.subarray(0, 1), content.subarray(1)])];
  for (const stream of streams) {
    expect((await detection.detect(stream)).type).toBe('image/jpeg');
    expect((await buffer(stream)).equals(content)).toBe(true);
  }
});

test('an empty stream goes by its name, and a failing one is an error', async () => {
  const { detection } = await detecting();
  expect((await detection.detect(Readable.from([]), { name: 'a.txt' })).type).toBe('text/plain');
  const failing = new PassThrough();
  const detected = detection.detect(failing);
  failing.on('error', () => {}).destroy(new Error('cable pulled'));
  await expect(detected).rejects.toMatchObject({ details: ['cable pulled'] });
});

test('a file URL is decoded', async () => {
  const { detection, box } = await detecting({}, { 'a #1 é': JPEG });
  expect((await detection.detect(pathToFileURL(box.path('a #1 é')))).type).toBe('image/jpeg');
});

test("a URL goes by its content and its path's name, also after a redirect", async () => {
  const url = await serving((request, response) => {
    if (request.url === '/moved') response.writeHead(302, { location: '/photo' }).end();
    else response.setHeader('content-type', 'text/html').end(request.url === '/photo' ? JPEG : NOISE);
  });
  const { detection } = await detecting();
  expect((await detection.detect(url('/moved'))).type).toBe('image/jpeg');
  expect((await detection.detect(url('/song.mp3?as=a.png'))).type).toBe('audio/mpeg');
});

test('an endless response is cut off', async () => {
  const url = await serving((_, response) => {
    const more = () => response.write(Buffer.alloc(1 << 20, 'words '));
    response.on('drain', more);
    more();
  });
  const { detection } = await detecting({ timeout: 1e9 });
  expect((await detection.detect(url('/'))).type).toBe('text/plain');
});

test('a silent server is given up on', async () => {
  const url = await serving(() => {});
  const { detection } = await detecting({ timeout: 0.05 });
  await expect(detection.detect(url('/'))).rejects.toMatchObject({ details: ['no answer within 0.05 seconds'] });
});

test("a server's error page is not taken for the file", async () => {
  const url = await serving((_, response) => response.writeHead(404).end('<html>'));
  const { detection } = await detecting();
  await expect(detection.detect(url('/'))).rejects.toMatchObject({ details: ['the server answered 404 Not Found'] });
});
