import { renameSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { jsonLines } from '../support/sandbox.js';
import { conversion, sharedSoundCases, split } from './audio-cases.js';
import { audioFidelityCases } from './audio-fidelity-cases.js';
import { testApplication } from './harness.js';
import { imagePixels } from './measure/image.js';
import { expectSeconds, expectTones, frameAt, loudnessOf, mediaFacts, soundOf, streamDigest } from './measure/media.js';
import { expectRefusal, sandboxWith } from './refusal.js';
import { samplePath } from './sample.js';
import { LEVEL, TITLE, TONES } from './samples/media.js';
import { sequenceCases } from './sequence-cases.js';
import { subtitleFileCases } from './subtitle-cases.js';
import { videoCases } from './video-cases.js';
import { codecCases } from './video-codec-cases.js';
import { videoFidelityCases } from './video-fidelity-cases.js';
import { framingCases } from './video-framing-cases.js';

const TAGGED = { tags: { title: TITLE } };
const COVERED = { ...TAGGED, covers: [{ width: 96 }] };

const isCopied = async (output, name, kind) =>
  expect(await streamDigest(output, kind)).toBe(await streamDigest(await samplePath(name), kind));

const conversions = [
  conversion('covered.flac', 'audio/mpeg', 'mp3', COVERED),
  conversion('covered.mp3', 'audio/mp4', 'aac', COVERED),
  conversion('covered.mp3', 'audio/flac', 'flac', COVERED),
  conversion('covered.flac', 'audio/opus', 'opus', COVERED),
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
  ...['low-stereo.flac', 'surround.mkv'].map((input) => ({
    operation: 'audioDownmix',
    title: `leaves ${input} one channel`,
    inputs: [input],
    check: async ({ output }) => expect((await mediaFacts(output)).sound.channels).toBe(1),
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
    operation: 'factInspection',
    title: 'gives the size as shown',
    inputs: ['sideways.mp4'],
    check: ({ report }) =>
      expect(JSON.parse(report)).toMatchObject({ width: 96, height: 64, rotation: 90, soundTracks: 1 }),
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
  cases: [
    ...sharedSoundCases,
    ...conversions,
    ...edits,
    ...reports,
    ...audioFidelityCases,
    ...videoCases,
    ...videoFidelityCases,
    ...codecCases,
    ...framingCases,
    ...sequenceCases,
    ...subtitleFileCases,
  ],
});

describe.skipIf(lacks('ffmpeg'))('ffmpeg', () => {
  test('warns of a rotation that it cannot copy into Matroska, and only then', async () => {
    const box = await sandboxWith('sideways.mp4', 'clip.mp4');
    const { stderr, exitCode } = await box.sflux(['run', 'videoRemux', '--to', 'mkv', 'sideways.mp4', 'clip.mp4']);
    expect(exitCode).toBe(0);
    // Version 6.1 and later write the mark.
    const isUpright = (await frameAt(box.path('sideways-remuxed.mkv'), 0)).size[0] === 96;
    expect(/warning: sideways.mp4.*rotation/s.test(stderr)).toBe(!isUpright);
    expect(stderr).not.toMatch(/warning: clip/);
  });

  test('takes padding, trailing tags and a length that is not stated', async () => {
    const names = [
      'zeros-after.mp3',
      'junk-after.mp3',
      'tag-after.flac',
      'tag-after.aac',
      'zeros-after.ogg',
      'piped.wav',
    ];
    const box = await sandboxWith(...names, 'headless.mp3');
    for (const [at, name] of names.entries()) renameSync(box.path(name), box.path(`${at}-${name}`));
    const { stdout, stderr, exitCode } = await box.sflux(['convert', '--to', 'aiff', '--json', ...box.list()]);
    expect(exitCode, stderr).toBe(0);
    const lengths = jsonLines(stdout).map(({ outputs }) => Math.round(statSync(box.path(outputs[0])).size / 88_200));
    expect(lengths.sort()).toEqual([...names.map(() => 2), 3]);
  });

  test('fails every file that is cut off, and names the way to salvage it', async () => {
    const sounds = ['wav', 'flac', 'mp3', 'ogg', 'aiff'].map((extension) => `cut.${extension}`);
    const videos = ['mp4', 'mkv', 'flv', 'avi'].map((extension) => `cut.${extension}`);
    for (const [to, names] of [
      ['opus', [...sounds, 'cut-headless.mp3']],
      ['mov', videos],
    ]) {
      const box = await sandboxWith(...names);
      for (const [at, name] of names.entries()) renameSync(box.path(name), box.path(`${at}-${name}`));
      const before = box.list();
      const { stdout, exitCode } = await box.sflux(['convert', '--to', to, '--json', ...before]);
      const unexplained = jsonLines(stdout).filter((job) => !/cut off.*salvage=true/.test(JSON.stringify(job)));
      expect([exitCode, jsonLines(stdout).length, unexplained]).toEqual([1, names.length, []]);
      expect(box.list()).toEqual(before);
    }
  });
});

describe.skipIf(lacks('ffmpeg'))('ffmpeg refuses', () => {
  const refusals = [
    ['the sound of a silent video', 'audioExtraction', ['silent.mp4'], /silent.mp4 has no sound/],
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
    ['a picture over the limit', 'videoResize', ['clip.mp4'], /over FFmpeg's limit/, { values: { width: 99_999 } }],
    ['a track that is not there', 'audioExtraction', ['clip.mp4'], /no sound track 3/, { values: { track: 3 } }],
    [
      'a bitrate that the encoder does not take, and ends with the cause',
      'audioConversion',
      ['tones.mp3'],
      /opening encoder.*bit_rate.*$/,
      { values: { bitrate: 8 }, to: 'ogg' },
    ],
    ['a picture that WebM cannot hold', 'videoRemux', ['clip.mp4'], /WebM holds only/, { to: 'webm' }],
    ['a size that is out of reach', 'audioCompression', ['noise.mp3'], /\d kB/, { values: { maxSize: '2kB' } }],
  ];
  test.each(refusals)('%s', (_, operation, inputs, says, rest = {}) =>
    expectRefusal('ffmpeg', { operation, inputs, says, ...rest }),
  );
});

test.skipIf(lacks('ffmpeg'))('a build without libzimg still makes a GIF of a video that is not HDR', async () => {
  const box = await sandboxWith('clip.mp4');
  const real = (await box.exec('which', ['ffmpeg'])).stdout;
  box.program(
    'ffmpeg',
    `const args = process.argv.slice(2);
     if (args.at(-1) === '-filters') process.exit(0);
     if (args.join().includes('zscale')) process.exit(1);
     process.exit(require('node:child_process').spawnSync(${JSON.stringify(real)}, args, { stdio: 'inherit' }).status);`,
  );
  expect((await box.sflux(['apps'])).stdout).toContain('libzimg');
  const { stdout, stderr } = await box.sflux(['run', 'videoToGif', 'clip.mp4']);
  expect(stdout, stderr).toBe('clip.gif');
});
