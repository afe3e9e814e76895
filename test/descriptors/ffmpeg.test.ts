import { describe, expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { conversion, sharedSoundCases, split } from './audio-cases.js';
import { testApplication } from './harness.js';
import { imagePixels } from './measure/image.js';
import { expectSeconds, expectTones, loudnessOf, mediaFacts, soundOf, streamDigest } from './measure/media.js';
import { expectRefusal, sandboxWith } from './refusal.js';
import { samplePath } from './sample.js';
import { LEVEL, TITLE, TONES } from './samples/media.js';
import { videoCases } from './video-cases.js';

const TAGGED = { tags: { title: TITLE } };
const COVERED = { ...TAGGED, covers: [{ width: 96 }] };

const isCopied = async (output, name, kind) =>
  expect(await streamDigest(output, kind)).toBe(await streamDigest(await samplePath(name), kind));

const conversions = [
  conversion('covered.flac', 'audio/mpeg', 'mp3', COVERED),
  conversion('covered.mp3', 'audio/mp4', 'aac', COVERED),
  conversion('covered.mp3', 'audio/flac', 'flac', COVERED),
  conversion('covered.flac', 'audio/opus', 'opus', TAGGED),
  conversion('covered.flac', 'audio/aac', 'aac', { ...TAGGED, format: 'aac' }),
  conversion('tones.opus', 'audio/mpeg', 'mp3', TAGGED),
  conversion('tones.m4a', 'audio/ogg', 'vorbis', TAGGED),
  conversion('tones.ogg', 'audio/wav', 'pcm_s16le', TAGGED),
  conversion('surround.ac3', 'audio/opus', 'opus', { sound: { channels: 6 } }),
  conversion('studio.flac', 'audio/mpeg', 'mp3', { sound: { sample_rate: '48000' } }),
  ...['aac', 'aiff', 'weba', 'mka', 'wma', 'eac3', 'dts', 'au', 'caf', 'wv'].map((extension) =>
    conversion(`tones.${extension}`, 'audio/flac', 'flac'),
  ),
  {
    operation: 'audioConversion',
    title: 'reads a phone’s voice note',
    inputs: ['quiet.amr'],
    to: 'audio/mpeg',
    check: async ({ output }) => expectSeconds((await soundOf(output)).duration, 2),
  },
  {
    operation: 'audioExtraction',
    title: 'saves the first track as MP3',
    inputs: ['tracks.mkv'],
    async check({ output }) {
      expect(await mediaFacts(output)).toMatchObject({ ...TAGGED, format: 'mp3', covers: [] });
      await expectTones(output, TONES);
    },
  },
  {
    operation: 'audioExtraction',
    title: 'saves another track',
    inputs: ['tracks.mkv'],
    values: { track: 1 },
    to: 'audio/wav',
    check: ({ output }) => expectTones(output, [220]),
  },
  {
    operation: 'audioExtraction',
    title: 'copies the sound',
    inputs: ['clip.mp4'],
    values: { copy: true },
    to: 'audio/x-matroska',
    check: ({ output }) => isCopied(output, 'clip.mp4', 'a'),
  },
  {
    operation: 'audioExtraction',
    title: 'salvages what is left of a damaged file',
    inputs: ['cut.mkv'],
    values: { salvage: true },
    check: async ({ output }) => expect((await soundOf(output)).pitchAt(0.5)).toBe(440),
  },
];

const edits = [
  ...['clip.mp4', 'clip.mov', 'clip.webm'].map((input) => ({
    operation: 'videoConversion',
    title: `copies the streams of ${input} into Matroska`,
    inputs: [input],
    to: 'video/x-matroska',
    async check({ output }) {
      for (const kind of ['v', 'a']) await isCopied(output, input, kind);
    },
  })),
  split('tones.mp3', 'mp3'),
  ...['covered.mp3', 'covered.flac'].map((input) => ({
    operation: 'audioTrim',
    title: `keeps the cover and tags of ${input}`,
    inputs: [input],
    values: { start: 1 },
    async check({ output }) {
      expect(await mediaFacts(output)).toMatchObject(COVERED);
      await expectTones(output, [880]);
    },
  })),
  {
    operation: 'audioConcatenation',
    title: 'joins recordings that differ in codec, rate and channels',
    inputs: ['covered.mp3', 'low-stereo.flac', 'tones.opus'],
    values: { channels: 2 },
    async check({ output }) {
      expect(await mediaFacts(output)).toMatchObject({ ...TAGGED, sound: { channels: 2 } });
      await expectTones(output, [...TONES, 220, ...TONES]);
    },
  },
  ...['tones.flac', 'studio.flac', 'clip.mp4'].map((input) => ({
    operation: 'audioLoudness',
    title: `brings ${input} to the loudness asked for, at its own sample rate`,
    inputs: [input],
    values: { loudness: -23 },
    async check({ output, inputs }) {
      expect(await loudnessOf(output)).toBeCloseTo(-23, 0);
      expect((await mediaFacts(output)).sound.sample_rate).toBe((await mediaFacts(inputs[0])).sound.sample_rate);
    },
  })),
  {
    operation: 'audioVolume',
    title: 'leaves the picture of a video as it is',
    inputs: ['clip.mp4'],
    values: { gain: 6 },
    async check({ output }) {
      expect((await soundOf(output)).levelAt(0.5)).toBeCloseTo(LEVEL * 2, 1);
      await isCopied(output, 'clip.mp4', 'v');
    },
  },
  ...['covered.mp3', 'tones.opus', 'tones.m4a'].map((input) => ({
    operation: 'audioTagging',
    title: `changes only the given tags of ${input}`,
    inputs: [input],
    values: input === 'tones.opus' ? { title: '-y %d, $(id)=é', year: 1999 } : { artist: '-y %d, $(id)=é', year: 1999 },
    async check({ output }) {
      const { tags, covers } = await mediaFacts(output);
      expect(tags).toMatchObject({
        title: TITLE,
        [input === 'tones.opus' ? 'title' : 'artist']: '-y %d, $(id)=é',
        date: '1999',
      });
      expect(covers).toHaveLength(input === 'covered.mp3' ? 1 : 0);
      await isCopied(output, input, 'a');
    },
  })),
  ...['covered.mp3', 'tones.flac', 'tones.m4a'].map((input) => ({
    operation: 'audioCover',
    title: `gives ${input} one cover`,
    inputs: [input],
    files: ['small.png'],
    values: { cover: 'small.png' },
    async check({ output }) {
      expect(await mediaFacts(output)).toMatchObject({ ...TAGGED, covers: [{ width: 48 }] });
      await isCopied(output, input, 'a');
    },
  })),
];

const reports = [
  {
    operation: 'audioWaveform',
    title: 'is tall where there is sound',
    inputs: ['padded.wav'],
    async check({ output }) {
      const { width, height, at } = await imagePixels(output);
      expect([1, 3, 5].map((sixth) => at((sixth * width) / 6, height * 0.47)[3] > 0)).toEqual([false, true, false]);
    },
  },
  {
    operation: 'mediaInfo',
    title: 'names the streams and the duration',
    inputs: ['tracks.mkv'],
    check: ({ report }) => expect(report).toMatch(/h264.*width=96.*language=ita.*subrip.*duration=0:00:02/s),
  },
  {
    operation: 'mediaInfo',
    title: 'gives JSON',
    inputs: ['tones.flac'],
    to: 'application/json',
    check: ({ report }) => expect(JSON.parse(report)).toMatchObject({ format: TAGGED, streams: [{ channels: 1 }] }),
  },
];

testApplication('ffmpeg', {
  needs: ['ffmpeg', 'ffprobe'],
  cases: [...sharedSoundCases, ...conversions, ...edits, ...reports, ...videoCases],
});

test.skipIf(lacks('ffmpeg'))('ffmpeg warns of a cover that the result cannot hold, and only then', async () => {
  const box = await sandboxWith('covered.flac', 'tones.flac');
  const { stderr, exitCode } = await box.sflux(['convert', '--to', 'opus', 'covered.flac', 'tones.flac']);
  expect(exitCode).toBe(0);
  expect(stderr).toMatch(/warning: covered.flac.*attached\s+pic/s);
  expect(stderr).not.toMatch(/tones/);
});

test.skipIf(lacks('ffmpeg'))('ffmpeg warns of a rotation mark when it copies into Matroska', async () => {
  const box = await sandboxWith('sideways.mp4', 'clip.mp4');
  const { stderr, exitCode } = await box.sflux(['convert', '--to', 'mkv', 'sideways.mp4', 'clip.mp4']);
  expect(exitCode).toBe(0);
  expect(stderr).toMatch(/warning: sideways.mp4.*rotation of/s);
  expect(stderr).not.toMatch(/clip/);
});

describe.skipIf(lacks('ffmpeg'))('ffmpeg refuses', () => {
  const DAMAGE = /corrupt|prematurely|do not match|invalid|failed/i;
  const refusals = [
    ...['wav', 'flac', 'mp3'].map((extension) => [
      `a cut-off ${extension}`,
      'audioConversion',
      [`cut.${extension}`],
      DAMAGE,
      { to: 'opus' },
    ]),
    ...['mp4', 'mkv', 'flv', 'avi'].map((extension) => [
      `a cut-off ${extension}`,
      'videoConversion',
      [`cut.${extension}`],
      DAMAGE,
      { to: 'mov' },
    ]),
    ['the sound of a silent video', 'audioExtraction', ['silent.mp4'], /matches no streams/],
    ['a start after the end of a song', 'audioTrim', ['covered.mp3'], /empty/i, { values: { start: 9 } }],
    ['a start after the end of a video', 'videoTrim', ['clip.mp4'], /empty/i, { values: { start: 9 } }],
    [
      'both an end and a duration',
      'audioTrim',
      ['tones.mp3'],
      /value for end/,
      { values: { end: 1, duration: 1 }, status: 2 },
    ],
    [
      'a rectangle that sticks out',
      'videoCrop',
      ['clip.mp4'],
      /too big/,
      { values: { left: 60, width: 48, height: 8 } },
    ],
    ['to join other sizes without a frame', 'videoConcatenation', ['clip.mp4', 'odd.mkv'], /do not match/],
    ['to join a silent clip to one with sound', 'videoConcatenation', ['clip.mp4', 'silent.mp4'], /matches no streams/],
  ];
  test.each(refusals)('%s', (_, operation, inputs, says, rest = {}) =>
    expectRefusal('ffmpeg', { operation, inputs, says, ...rest }),
  );
});
