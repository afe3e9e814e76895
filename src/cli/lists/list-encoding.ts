/** Passes a list's bytes on as they are, unless it was saved as UTF-16, as PowerShell does. */
export async function* asUtf8(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Buffer> {
  let head: Buffer | undefined = Buffer.alloc(0);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (let chunk of chunks) {
    if (head) {
      head = chunk = Buffer.concat([head, chunk]);
      if (head.length < 2) continue;
      const encoding = utf16Of(head);
      decoder = encoding && new TextDecoder(encoding);
      head = undefined;
    }
    yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
  }
  if (head) yield head;
}

function utf16Of(head: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  const start = head.toString('latin1', 0, 8);
  if (/^(\xff\xfe|([^\0]\0){4})/.test(start)) return 'utf-16le';
  return /^(\xfe\xff|(\0[^\0]){4})/.test(start) ? 'utf-16be' : undefined;
}
