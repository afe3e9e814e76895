import { expect, test } from 'vitest';
import { drive, picture, report, sound, subtitles } from './fake-host.js';

const FILES = {
  '/a': report([picture(), sound({ tags: { language: 'eng' } }), sound({ tags: { language: 'ita' } }), subtitles()]),
  '/tall': report([picture({ width: 540, height: 960 })]),
  '/song': report([sound({ sample_rate: '44100' })]),
  '/voice': report([sound({ sample_rate: '8000', channels: 1 })]),
};
const COLORS = ['name  #RRGGBB', 'Gray   #808080'];

test.each([
  ['aspect --ratio=9:16 /a -o /b.mkv', /crop=406:720/],
  ['aspect --ratio=1 /tall -o /b.mkv', /crop=540:540/],
  ['pad --ratio=16x9 --color=#f80 /tall -o /b.mkv', /pad=1706:960:-1:-1:0xff8800/],
  ['pad --ratio=1:1 --color=grey /a -o /b.mkv', /pad=1280:1280:-1:-1:0x808080/],
  ['beside /a /tall -o /b.mkv', /scale=406:720.*hstack=inputs=2/],
  ['beside --direction=vertical /tall /a -o /b.mkv', /scale=540:304.*vstack=inputs=2.*\[1:1\]/],
  ['sync --seconds=0.25 /a -o /b.mkv', /-c:v:0 copy -filter:a:0 \S*adelay=250:all=1.*-filter:a:1 \S*adelay/],
  ['sync --seconds=-1 /a -o /b.mkv', /atrim=start=1,\S*atrim=end=10/],
  ['tracks --sound=ENG /a -o /b.mkv', /-map 0:0 -map 0:2 -map 0:3 -c/],
  ['tracks --keep --sound=0,1 --subtitles=none /a -o /b.mkv', /-map 0:0 -map 0:1 -map 0:2 -c/],
  ['loop --duration=25 /tall -o /b.mp4', /-stream_loop 2 .*-c:v:0 copy -t 25/],
  ['dub --audio=/song --mix --level=-18 /a -o /b.mkv', /volume=-18dB.*amix=normalize=0/],
  ['dub --audio=/song --mix /a -o /b.mkv', /(amix.*){2}a:0 language=eng.*a:1 language=ita/],
  ['mix --level=-18 /voice /song -o /b.wav', /=44100:channel_layouts=stereo\[n0\].*volume=-18dB.*duration=first/],
  ['join /voice /song -o /b.wav', /(aformat=\S*?44100:channel_layouts=stereo.*){2}concat/],
  ['crossfade --seconds=2 /song /song /song -o /b.wav', /(acrossfade=d=2.*){2}/],
  ['crossfade --seconds=2 /tall /tall /tall -o /b.mkv', /xfade=duration=2:offset=8\[.*offset=16\[/],
  ['pitch --semitones=12 /song -o /b.wav', /asetrate=88200,aresample=44100,atempo=0.5/],
])('%s', async (line, words) => expect((await drive(line, FILES, { answer: () => COLORS })).last).toMatch(words));

test.each([
  ['aspect --ratio=1:0 /a -o /b.mp4', /a ratio from/],
  ['pad --ratio=1 --color=blurple /a -o /b.mp4', /no colour called blurple/],
  ['sync --seconds=10 /a -o /b.mp4', /no sound would be left/],
  ['tracks --sound=fra /a -o /b.mkv', /no sound track fra; it has 0 \(eng\), 1 \(ita\)/],
  ['loop --duration=1000000 /a -o /b.mp4', /limits are 1 and 10000/],
  ['crossfade --seconds=6 /song /song /song -o /b.wav', /recording 2 lasts 10.0 s/],
  ['split --silence=1 --extension=wav /song -o /b', /no silence of 1 s/],
  ['text --text=A --color=#fff --opacity=100 --start=11 /a -o /b.mp4', /never be shown/],
])('%s is refused', (line, reason) => expect(drive(line, FILES)).rejects.toThrow(reason));

test.each([
  [[1280, 536, 0, 92], /crop=1280:536:0:92/],
  [[1280, 720, 0, 0], /-c:v:0 copy/],
  [[-1264, -704, 1274, 714], /-c:v:0 copy/],
])('a picture whose content is %j gets %s', async (box, words) => {
  const answer = () => [...'whxy'].map((name, at) => `lavfi.cropdetect.${name}=${box[at]}`);
  expect((await drive('autocrop /a -o /b.mkv', FILES, { answer })).last).toMatch(words);
});

test('a text stays text in the script that draws it', async () => {
  const line = ['text', '--text={\\b1}a\nb', '--color=#ff8000', '--opacity=100', '--end=3700.5', '/a', '-o', '/b.mkv'];
  const [script] = Object.values((await drive(line, FILES)).written);
  expect(script.replaceAll('\u2060', '_')).toContain('0:00:00.00,1:01:40.50,Default,\\{_\\_b1\\}_a\\Nb');
  expect(script).toContain('&H000080ff');
});

test('subtitles are moved by what earlier steps did to the time', async () => {
  const { calls } = await drive('burn --subtitles=/s.srt --retimed=90:2 /tall -o /b.mp4', FILES);
  expect(calls[0]).toMatch(/^sflux-subtitles track --for=picture .*--moves=90:110:0:2 /);
});

test('the chapters of a book have the files’ titles if those differ, else their names', async () => {
  const titled = (title) => report([sound()], { format: { format_name: 'flac', tags: { TITLE: title } } });
  const files = { '/1': titled('One'), '/2': titled('Two'), '/3': titled('One') };
  const titles = async (...inputs) => {
    const { written } = await drive(['book', '--names=a/\nb/', ...inputs, '-o', '/b.m4b'], files);
    return Object.values(written)[0].match(/(?<=title=).*/g);
  };
  expect([await titles('/1', '/2'), await titles('/1', '/3')]).toEqual([
    ['One', 'Two'],
    ['a', 'b'],
  ]);
});
