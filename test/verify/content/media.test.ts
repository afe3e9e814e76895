import { describe, test } from 'vitest';
import { lacks } from '../../support/programs.js';
import { sandbox } from '../../support/sandbox.js';
import { by, expectCaught, HONEST } from './spoiler.js';

// Two tones, each of which swells and fades at a pace of its own.
const TONES = 'aevalsrc=sin(2*PI*300*t)*sin(2*t)^4/2|sin(2*PI*900*t)*cos(3*t)^4/2:s=8000';

async function studio(input, source) {
  const box = sandbox();
  const ffmpeg = (flags) => by(box, 'ffmpeg', `-v error ${flags} OUT`);
  await ffmpeg(source)(input);
  return { box, edited: (flags) => ffmpeg(`-i ${input} ${flags}`) };
}

describe.skipIf(lacks('ffmpeg', 'ffprobe'))('a result of the right length', () => {
  const film = () => studio('film.mp4', `-f lavfi -i testsrc2=s=128x96:r=10 -f lavfi -i ${TONES} -t 3`);

  test('is not published if its picture is spoiled, or its sound is out of step', async () => {
    const { box, edited } = await film();
    await expectCaught(
      box,
      { operation: 'videoResize', values: { width: 128 }, input: 'film.mp4', from: 'video/mp4' },
      [
        ['honest', edited('-crf 30'), HONEST],
        ['black', edited('-vf drawbox=t=fill:c=black'), /the picture of the result at 0:00 is black/],
        ['upside-down', edited('-vf vflip,hflip'), /the picture of the result/],
        ['frozen', edited('-vf trim=end_frame=1,tpad=stop=29:stop_mode=clone'), /the picture of the result/],
        ['backwards', edited('-vf reverse'), /the picture of the result/],
        ['late', edited('-af adelay=600:all=1,atrim=end=3'), /comes later than in the input/],
      ],
    );
  });

  test('must be the part that was asked for', async () => {
    const { box, edited } = await film();
    const values = { start: 1.5, end: 3 };
    await expectCaught(box, { operation: 'videoTrim', values, input: 'film.mp4', from: 'video/mp4' }, [
      ['honest', edited('-ss 1.5'), HONEST],
      ['start', edited('-t 1.5'), /of the result/],
    ]);
  });

  test('may have any of the frames of a film with 60 a second', async () => {
    const { box, edited } = await studio('fast.mp4', '-f lavfi -i testsrc2=s=96x64:r=60 -t 3 -pix_fmt yuv420p');
    await expectCaught(box, { operation: 'videoReversal', input: 'fast.mp4', from: 'video/mp4' }, [
      ['honest', edited('-vf reverse'), HONEST],
      ['forwards', edited('-crf 20'), /the picture of the result/],
    ]);
  });

  test('is not published if its sound is spoiled, even far into a long recording', async () => {
    const { box, edited } = await studio('song.wav', `-f lavfi -i ${TONES} -t 70`);
    const job = { operation: 'audioConversion', input: 'song.wav', from: 'audio/wav' };
    await expectCaught(box, { ...job, to: 'audio/mpeg', extension: 'mp3' }, [
      ['honest', edited('-q:a 7'), HONEST],
      ['silent', edited('-af volume=0'), /the result is silent/],
      ['one-sided', edited('-af pan=stereo|c0=c0'), /channel 2 of the result is silent/],
      ['swapped', edited('-af pan=stereo|c0=c1|c1=c0'), /channel 1 of the result/],
      ['ending', edited('-af volume=0:enable=gt(t\\,60)'), /is silent at 1:0/],
    ]);
  });

  test('must have the same samples after a lossless conversion', async () => {
    const { box, edited } = await studio('song.wav', `-f lavfi -i ${TONES} -t 1`);
    const job = { operation: 'audioConversion', input: 'song.wav', from: 'audio/wav' };
    await expectCaught(box, { ...job, to: 'audio/flac', extension: 'flac' }, [
      ['honest', edited('-sample_fmt s16'), HONEST],
      ['softer', edited('-af volume=0.99 -sample_fmt s16'), /the result has other samples/],
    ]);
  });
});
