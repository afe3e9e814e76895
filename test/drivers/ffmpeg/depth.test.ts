import { expect, test } from 'vitest';
import { drive, picture, report } from './fake-host.js';

const DEEP = { codec_name: 'hevc', pix_fmt: 'yuv420p10le' };
const FILES = {
  '/8': report([picture()]),
  '/10': report([picture(DEEP)]),
  '/hdr': report([picture({ ...DEEP, color_transfer: 'smpte2084' })]),
};
const SHALLOW = /format=yuv4\d\dp?(?![p\d])/;
const run = (line) => drive(`${line} -o /b.mp4`, FILES);

test.each([
  'encode --filter=hflip /10',
  'compress /10',
  'compress --max-rate=50000 /10',
  'fade --in=1 --out=1 /10',
  'logo --mark=/l.png --opacity=100 /10',
  'text --text=A --color=#fff --opacity=100 /10',
  'aspect --ratio=1 /10',
  'pad --ratio=1 --color=#000 /10',
  'tone --contrast=120 /10',
  'hide --width=9 --height=9 --left=0 --top=0 /10',
  'trim --start=1 /10',
  'cut --start=1 --end=2 /10',
  'speed --factor=2 /10',
  'reverse /10',
  ...['join', 'crossfade --seconds=1', 'beside', 'inset --size=30'].flatMap((words) => [
    `${words} /8 /10`,
    `${words} /10 /8`,
  ]),
])('%s has 10 bits in every filter and in the encoder', async (line) => {
  const { last, warnings } = await run(line);
  expect(last).toMatch(/format=yuv420p10le.*libx265/);
  expect(last).not.toMatch(SHALLOW);
  expect(warnings).toEqual([]);
});

test('a clip of 10 bits keeps them on its way into HDR', async () => {
  expect((await run('join /hdr /10')).last).not.toMatch(SHALLOW);
});

test('HDR clips side by side are still marked as HDR', async () => {
  expect((await run('beside /hdr /10')).last).toMatch(/hstack=inputs=2,setparams=[^[]*color_trc=smpte2084/);
});

test.each(['join /8 /8', 'beside /8 /8', 'compress /8', 'compress --codec=h264 /10', 'convert --crf=20 /10'])(
  '%s has 8 bits',
  async (line) => expect((await run(line)).last).not.toContain('10le'),
);

test.each([
  ['stabilize --smoothing=1 /hdr', 'works in 8 bits'],
  ['join /8 /hdr', 'first clip is not HDR'],
  ['beside /10 /hdr', 'first clip is not HDR'],
])('%s names the loss that no check would see', async (line, words) => {
  expect((await run(line)).warnings).toEqual([expect.stringContaining(words)]);
});
