import { execaSync } from 'execa';
import { describe, expect, test } from 'vitest';
import { sandboxWith } from '../descriptors/refusal.js';
import { lacks } from '../support/programs.js';
import { jsonLines } from '../support/sandbox.js';

/** Runs a job with a stand-in for FFmpeg that passes `spoil` to the real one before its output, and exits with 0. */
async function withStandIn(words, input, spoil) {
  const box = await sandboxWith(input);
  const real = JSON.stringify(execaSync('which', ['ffmpeg']).stdout);
  box.program(
    'ffmpeg',
    `const args = process.argv.slice(2), output = args.at(-1), spoil = ${JSON.stringify(spoil.split(' '))};
    const isJob = output.startsWith('/');
    if (isJob && spoil[0] === 'nothing') require('node:fs').writeFileSync(output, '');
    else require('node:child_process').spawnSync(${real}, isJob ? [...args.slice(0, -1), ...spoil, output] : args, { stdio: 'inherit' });`,
  );
  const { stdout, stderr, exitCode } = await box.sflux([...words.split(' '), '--json', input]);
  return { stderr, exitCode, outcome: jsonLines(stdout)[0], made: box.list().length - 1 };
}

describe.skipIf(lacks('ffmpeg', 'ffprobe'))('when FFmpeg exits with 0', () => {
  test.each([
    ['a song that is cut short', 'convert --to mp3', 'tones.flac', '-t 1', /playing time/],
    ['a song that is empty', 'convert --to mp3', 'tones.flac', 'nothing', /no output/],
    ['a song of another type', 'convert --to flac', 'tones.wav', '-f aiff', /audio\/aiff/],
    ['a part that is shorter than was asked for', 'run videoTrim -p start=0.5', 'clip.mp4', '-t 0.5', /playing time/],
    [
      'a video whose sound ends early',
      'run audioVolume -p gain=1',
      'clip.mp4',
      '-filter:a:0 atrim=end=1',
      /sound is 1 s/,
    ],
    ['a muted video that still has sound', 'run videoMute', 'clip.mp4', '-map 0:a', /sound track/],
  ])('%s is not published', async (_, words, input, spoil, message) => {
    const { stderr, exitCode, made } = await withStandIn(words, input, spoil);
    expect({ exitCode, made }).toEqual({ exitCode: 1, made: 0 });
    expect(stderr).toMatch(message);
  });

  test('a video that has lost its sound and chapters is published with a warning', async () => {
    const { outcome } = await withStandIn('run videoRemux', 'film.mp4', '-an -map_chapters -1');
    expect(outcome.losses.map(({ fact }) => fact).sort()).toEqual(['chapters', 'soundTracks']);
  });

  test('subtitles that lack a cue are not published', async () => {
    const { stderr, made } = await withStandIn('convert --to vtt --app ffmpeg', 'cues.srt', '-t 1');
    expect([made, stderr]).toEqual([0, expect.stringMatching(/lacks 1 subtitle/)]);
  });
});

test.skipIf(lacks('ffmpeg', 'ffprobe'))(
  '10-bit colour is kept by a copy and by an edit, and its loss in a compression for old players is named',
  async () => {
    const box = await sandboxWith('clip.mp4');
    await box.exec('ffmpeg', ['-i', 'clip.mp4', '-t', '0.5', '-pix_fmt', 'yuv420p10le', 'deep.mp4']);
    const lost = async (...words) =>
      jsonLines((await box.sflux([...words, '--json', 'deep.mp4'])).stdout)[0].losses.map(({ fact }) => fact);
    expect([await lost('mute'), await lost('flip'), await lost('compress', '--codec', 'h264')]).toEqual([
      [],
      [],
      ['deepVideo'],
    ]);
  },
);
