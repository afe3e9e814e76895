import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { samplePath } from '../sample.js';

/** Serves a picture at `url` until the test ends, and lists the `requests` for it. */
export async function pictureServer() {
  const picture = readFileSync(await samplePath('photo.png'));
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.writeHead(200, { 'content-type': 'image/png', connection: 'close' }).end(picture);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { url: `http://127.0.0.1:${server.address().port}/photo.png`, requests };
}
