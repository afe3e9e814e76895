import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { imagePixels, imageSize, quadrantColors, UPRIGHT } from './measure/image.js';
import { cuesOf, expectSeconds, expectTint, frameAt, mediaFacts, motionOf, soundOf } from './measure/media.js';
import { CHAPTERS, CUES, TINT, TITLE, TONES } from './samples/media.js';
import { AS_IT_WAS, BLUE, copies, hasCues, video } from './video-cases.js';

const [[, , FIRST], [, , SECOND]] = CHAPTERS;
const [[, , EARLY], [, , LATE]] = CUES;
const PICTURES = ['photo.jpg', 'small.png', 'photo.webp', 'photo.tiff', 'photo.avif', 'photo.gif'];
const HDR = { pix_fmt: 'yuv420p10le', color_transfer: 'smpte2084', color_primaries: 'bt2020' };

const time = [
  video('videoTrim', 'shows the frame that a screen recording holds', 'screen.mp4', {
    values: { start: 0.5, end: 1.5 },
    seconds: 1,
    frames: { 0: UPRIGHT, 0.9: UPRIGHT },
  }),
  video('videoTrim', 'finds its place in a transport stream', 'clip.m2ts', {
    values: { start: 0.6, duration: 0.8 },
    seconds: 0.8,
    frames: { 0.1: UPRIGHT, 0.6: BLUE },
  }),
  video('videoTrim', 'cuts the chapters and the subtitle that span the start', 'film.mp4', {
    values: { start: 0.5, duration: 1 },
    seconds: 1,
    tones: TONES,
    facts: {
      chapters: [
        [0, 0.5, FIRST],
        [0.5, 1, SECOND],
      ],
    },
    more: hasCues([
      [0, 0.3, EARLY],
      [0.7, 1, LATE],
    ]),
  }),
  video('videoTrim', 'copies into Matroska from the key frame, with the chapters from there', 'film.mp4', {
    values: { start: 1.3, copy: true },
    to: 'video/x-matroska',
    seconds: 1,
    frames: { 0: BLUE },
    facts: { chapters: [[0, 1, SECOND]] },
    more: hasCues([[0.2, 0.8, LATE]]),
  }),
  video('videoPartRemoval', 'closes the gap in picture, sound, chapters and subtitles', 'film.mp4', {
    values: { start: 0.5, end: 1.5 },
    seconds: 1,
    tones: TONES,
    frames: { 0.4: UPRIGHT, 0.6: BLUE },
    facts: {
      chapters: [
        [0, 0.5, FIRST],
        [0.5, 1, SECOND],
      ],
    },
    more: hasCues([
      [0.2, 0.5, EARLY],
      [0.5, 0.8, LATE],
    ]),
  }),
  video('videoSpeed', 'scales the chapters', 'film.mp4', {
    values: { factor: 2 },
    seconds: 1,
    facts: {
      chapters: [
        [0, 0.5, FIRST],
        [0.5, 1, SECOND],
      ],
    },
  }),
  video(
    'videoConcatenation',
    'joins other sizes and a silent clip with no values',
    ['silent.mp4', 'odd.mkv', 'film.mp4'],
    {
      seconds: 6,
      frames: { 4.5: UPRIGHT },
      size: [96, 64],
      facts: {
        chapters: [
          [0, 2, TITLE],
          [2, 4, TITLE],
          [4, 5, FIRST],
          [5, 6, SECOND],
        ],
      },
      async more(output) {
        const { levelAt, pitchAt } = await soundOf(output);
        expect([levelAt(1), pitchAt(2.5), pitchAt(5.5)]).toEqual([0, 440, 880]);
        expect(await cuesOf(output)).toEqual([
          [4.2, 4.8, EARLY],
          [5.2, 5.8, LATE],
        ]);
      },
    },
  ),
  ...[
    [{ duration: 1 }, ['film-1.mp4', 'film-2.mp4']],
    [{ chapters: true, copy: true }, ['01 One; a=b.mp4', '02 .. Due.mp4']],
  ].map(([values, names]) => ({
    operation: 'videoSplit',
    title: `makes two parts, given ${Object.keys(values)}`,
    inputs: ['film.mp4'],
    values,
    async check({ output }) {
      expect(readdirSync(output).sort()).toEqual(names);
      const [first, second] = names.map((name) => join(output, name));
      expect([(await frameAt(first, 0.5)).colors, (await frameAt(second, 0)).colors]).toEqual([UPRIGHT, BLUE]);
      expectSeconds((await mediaFacts(second)).duration, 1);
      expect(await cuesOf(second)).toEqual([[0.2, 0.8, LATE]]);
    },
  })),
  video('videoSoundtrack', 'lasts beyond the last subtitle, mixed with the old sound', 'film.mp4', {
    files: ['low.wav'],
    values: { audio: 'low.wav', mix: true },
    async more(output) {
      const { duration, pitchAt } = await soundOf(output);
      expect([Math.round(10 * duration), pitchAt(1.5)]).toEqual([20, 880]);
    },
  }),
  video('videoReversal', 'starts with the end', 'clip.mp4', {
    frames: { 0.5: BLUE, 1.5: UPRIGHT },
    tones: TONES.toReversed(),
  }),
  video('videoFrameRate', 'keeps the speed', 'screen.mp4', {
    values: { fps: 25 },
    facts: { picture: { avg_frame_rate: '25/1' } },
    frames: { 1.5: UPRIGHT, 1.8: BLUE },
  }),
  video('videoFade', 'rises from black and silence', 'clip.mp4', {
    values: { in: 1, out: 0 },
    frames: { 0: Array(4).fill('black'), 1.9: BLUE },
    more: async (output) => expect((await soundOf(output)).levelAt(0.1)).toBeLessThan(0.04),
  }),
];

const picture = [
  video('videoConversion', 'turns a phone’s video upright for Matroska', 'sideways.mp4', {
    ...AS_IT_WAS,
    to: 'video/x-matroska',
  }),
  video('videoMute', 'keeps the rotation of a picture that it copies', 'sideways.mp4', {
    ...AS_IT_WAS,
    more: copies('v'),
  }),
  video('videoRemux', 'names HEVC as Apple’s players need it', 'hdr.mkv', {
    to: 'video/mp4',
    seconds: 0.4,
    facts: { picture: { codec_tag_string: 'hvc1' } },
  }),
  video('videoConversion', 'keeps HDR in MP4', 'hdr.mkv', {
    to: 'video/mp4',
    seconds: 0.4,
    facts: { picture: { ...HDR, codec_tag_string: 'hvc1' } },
  }),
  video('videoFlip', 'keeps HDR in WebM', 'hdr.mkv', { to: 'video/webm', seconds: 0.4, facts: { picture: HDR } }),
  video('videoConversion', 'tone-maps HDR when told to', 'hdr.mkv', {
    to: 'video/mp4',
    values: { hdr: false },
    seconds: 0.4,
    facts: { picture: { codec_name: 'h264', pix_fmt: 'yuv420p', color_transfer: 'bt709' } },
    more: (output) => expectTint(output, TINT, 24),
  }),
  ...[
    ['videoThumbnail', 'hd-colors.mp4', 8],
    ['videoThumbnail', 'hdr.mkv', 24],
    ['videoToGif', 'hdr.mkv', 24],
  ].map(([operation, input, reach]) => ({
    operation,
    title: `has the colours of ${input}`,
    inputs: [input],
    check: ({ output }) => expectTint(output, TINT, reach),
  })),
  video('videoConcatenation', 'gives a clip the colour matrix of the first', ['silent.mp4', 'hd-colors.mp4'], {
    seconds: 2.4,
    more: (output) => expectTint(output, TINT, 8, 2.2),
  }),
  {
    operation: 'videoThumbnail',
    title: 'saves the frame that a screen recording holds',
    inputs: ['screen.mp4'],
    values: { time: 1.2 },
    check: async ({ output }) => expect(await quadrantColors(output)).toEqual(UPRIGHT),
  },
  {
    operation: 'videoContactSheet',
    title: 'shows frames from the whole length',
    inputs: ['clip.mp4'],
    values: { columns: 2, rows: 1, width: 48 },
    to: 'image/png',
    async check({ output }) {
      expect(await imageSize(output)).toEqual([108, 40]);
      const { at } = await imagePixels(output);
      expect([at(12, 12)[0] > 150, at(64, 12)[2] > 150]).toEqual([true, true]);
    },
  },
  video('videoFlip', 'swaps left and right, and keeps the cover', 'poster.mp4', {
    frames: { 0.5: ['green', 'red', 'yellow', 'blue'] },
    facts: { covers: [{ codec_name: 'mjpeg' }] },
  }),
  video('videoRemux', 'keeps the cover in Matroska', 'poster.mp4', {
    to: 'video/x-matroska',
    facts: { covers: [{ width: 96 }] },
  }),
  video('videoWatermark', 'draws the logo in its corner', 'clip.mp4', {
    files: ['photo.png'],
    values: { mark: 'photo.png', position: 'northwest' },
    async more(output) {
      const { colorAt } = await frameAt(output, 1.5);
      expect([colorAt(8, 6), colorAt(26, 6), colorAt(80, 50)]).toEqual(['red', 'green', 'blue']);
    },
  }),
  video('videoStabilization', 'takes most of the shaking out', 'shaky.mp4', {
    more: async (output, input) => expect(await motionOf(output)).toBeLessThan((await motionOf(input)) / 2),
  }),
  video('videoFromImages', 'shows pictures of any type and size for the length of the music', PICTURES, {
    files: ['padded.wav'],
    values: { audio: 'padded.wav' },
    seconds: 3,
    frames: { 0.2: UPRIGHT, 2.9: UPRIGHT },
    size: [96, 64],
    facts: { sounds: [{}] },
  }),
  video('videoCompression', 'fills a size limit, with its whole length and its sound', 'noise.mp4', {
    values: { maxSize: '60kB' },
    seconds: 6,
    facts: { sounds: [{}] },
    more: (output) => expect(Math.ceil(statSync(output).size / 12_000)).toBe(5),
  }),
];

const sound = [
  video('videoTrim', 'writes Dolby surround sound as Opus', 'surround.mkv', {
    values: { end: 1 },
    to: 'video/webm',
    seconds: 1,
    facts: { sound: { channels: 6 } },
  }),
  video('audioVolume', 'writes surround sound in a layout that AAC players know', 'surround.mkv', {
    values: { gain: 1 },
    to: 'video/mp4',
    facts: { sound: { channel_layout: '5.1' } },
  }),
  video('videoSpeed', 'keeps lossless sound and its depth', 'studio.mkv', {
    values: { factor: 2 },
    seconds: 1,
    facts: { sound: { codec_name: 'flac', bits_per_raw_sample: '24', sample_rate: '96000' } },
  }),
  video('videoConversion', 'takes zeros after the end', 'zeros-after.mkv', { to: 'video/mp4' }),
];

const subtitles = [
  ...['video/mp4', 'video/x-matroska'].map((to) =>
    video('subtitleEmbedding', `puts every cue of an untidy file into ${to}`, 'clip.mp4', {
      to,
      files: ['cues-untidy.vtt'],
      values: { subtitles: 'cues-untidy.vtt' },
      more: hasCues(CUES),
    }),
  ),
  video('subtitleEmbedding', 'shows cues that overlap together, since MP4 has one at a time', 'clip.mp4', {
    files: ['cues-overlapping.srt'],
    values: { subtitles: 'cues-overlapping.srt' },
    more: async (output) =>
      expect((await cuesOf(output)).map(([start, end]) => [start, end])).toEqual([
        [0.2, 0.8],
        [0.8, 1.8],
      ]),
  }),
];

export const videoFidelityCases = [...time, ...picture, ...sound, ...subtitles];
