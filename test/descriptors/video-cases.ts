import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { imageFacts, imageSize, quadrantColors, UPRIGHT } from './measure/image.js';
import { cuesOf, expectSeconds, expectTones, frameAt, mediaFacts, soundOf, streamDigest } from './measure/media.js';
import { samplePath } from './sample.js';
import { CUES, TITLE, TONES } from './samples/media.js';

export const BLUE = Array(4).fill('blue');
const H264 = { codec_name: 'h264', pix_fmt: 'yuv420p' };

/** A case whose result has these facts, and these frames by their time. */
export const video = (
  operation,
  title,
  inputs,
  { facts = {}, frames = {}, size, seconds = 2, tones, more, ...rest },
) => ({
  operation,
  title,
  inputs: [inputs].flat(),
  ...rest,
  async check({ output }) {
    const found = await mediaFacts(output);
    expect(found).toMatchObject(facts);
    expectSeconds(found.duration, seconds);
    for (const [time, colors] of Object.entries(frames))
      expect(await frameAt(output, time)).toMatchObject({ colors, ...(size && { size }) });
    if (tones) await expectTones(output, tones, seconds / tones.length);
    await more?.(output, await samplePath([inputs].flat()[0]));
  },
});

export const copies = (kind) => async (output, input) =>
  expect(await streamDigest(output, kind)).toBe(await streamDigest(input, kind));
export const hasCues = (cues) => async (output) => expect(await cuesOf(output)).toEqual(cues);
const ALL_TRACKS = { sounds: [{ tags: { language: 'eng' } }, { tags: { language: 'ita' } }], subtitles: [{}, {}] };
export const AS_IT_WAS = { frames: { 0.5: UPRIGHT }, size: [96, 64] };
const toMp4 = (title, input, options) => video('videoConversion', title, input, { to: 'video/mp4', ...options });

const conversions = [
  toMp4('makes ProRes playable, and keeps its title and date', 'clip.mov', {
    losses: ['deepVideo'],
    ...AS_IT_WAS,
    facts: {
      picture: H264,
      sound: { codec_name: 'aac' },
      tags: { title: TITLE, creation_time: expect.stringMatching(/^2021-06-05T14:30/) },
    },
    tones: TONES,
    more(output) {
      const bytes = readFileSync(output);
      expect(bytes.indexOf('moov')).toBeLessThan(bytes.indexOf('mdat'));
    },
  }),
  ...['avi', 'mpg', 'm2ts', 'flv', 'wmv', 'asf', 'mxf', 'rm', 'apng'].map((extension) =>
    toMp4(`reads ${extension}`, `clip.${extension}`, { ...AS_IT_WAS, facts: { picture: H264 } }),
  ),
  ...['odd.mkv', 'odd.gif'].map((input) =>
    toMp4(`gives ${input} even sides and a common pixel format`, input, {
      losses: input === 'odd.mkv' ? ['deepVideo'] : undefined,
      facts: { picture: H264 },
      frames: { 0.5: UPRIGHT, 1.5: BLUE },
      size: [34, 66],
    }),
  ),
  ...['video/mp4', 'video/webm', 'video/quicktime'].map((to) =>
    video('videoConversion', `keeps every track in ${to}`, 'tracks.mkv', {
      to,
      facts: ALL_TRACKS,
      more: hasCues(CUES),
    }),
  ),
  toMp4('leaves subtitles out when told to', 'tracks.mkv', { values: { subtitles: false }, facts: { subtitles: [] } }),
  video('videoConversion', 'shows a phone’s video upright', 'sideways.mp4', {
    ...AS_IT_WAS,
    to: 'video/webm',
    facts: { picture: { codec_name: 'vp9' }, sound: { codec_name: 'opus' } },
    tones: TONES,
  }),
  video('videoConversion', 'takes a video without sound', 'silent.mp4', {
    ...AS_IT_WAS,
    to: 'video/x-msvideo',
    facts: { format: 'avi', sounds: [] },
  }),
  video('videoRemux', 'copies the picture, and adapts the subtitles', 'subtitled.mp4', {
    to: 'video/x-matroska',
    facts: { format: 'matroska,webm', subtitles: [{ codec_name: 'subrip' }] },
    more: copies('v'),
  }),
  video('videoCompression', 'makes the file smaller', 'clip.mov', {
    ...AS_IT_WAS,
    more: (output, input) => expect(statSync(output).size).toBeLessThan(statSync(input).size / 4),
  }),
  {
    operation: 'videoToGif',
    title: 'keeps the length, the colours and the shape that a player shows',
    inputs: ['anamorphic.mp4'],
    async check({ output }) {
      const { delay, loop } = await imageFacts(output);
      expect([delay.length, loop]).toEqual([24, 0]);
      expectSeconds(delay.reduce((sum, one) => sum + one) / 1000, 2);
      expect(await imageSize(output)).toEqual([96, 64]);
      expect([await quadrantColors(output), await quadrantColors(output, 23)]).toEqual([UPRIGHT, BLUE]);
    },
  },
  {
    operation: 'videoToGif',
    title: 'takes a part, at a width and a frame rate',
    inputs: ['clip.webm'],
    values: { start: 1, duration: 0.6, width: 48, fps: 5 },
    async check({ output }) {
      expect(await imageFacts(output)).toMatchObject({ width: 48, pages: 3 });
      expect(await quadrantColors(output)).toEqual(BLUE);
    },
  },
];

const stills = [
  ...[
    [{}, 'image/jpeg', 'silent.mp4', [96, 64]],
    [{ time: 0.5 }, 'image/jpeg', 'anamorphic.mp4', [96, 64], UPRIGHT],
    [{ time: 1.5, width: 48 }, 'image/png', 'sideways.mp4', [48, 32], BLUE],
  ].map(([values, to, input, size, colors]) => ({
    operation: 'videoThumbnail',
    title: `saves a frame of ${input} in its true shape`,
    inputs: [input],
    values,
    to,
    async check({ output }) {
      expect(await imageSize(output)).toEqual(size);
      expect(colors ? [colors] : [UPRIGHT, BLUE]).toContainEqual(await quadrantColors(output));
    },
  })),
  {
    operation: 'videoFrames',
    title: 'saves a picture for each second',
    inputs: ['clip.mp4'],
    async check({ output }) {
      const names = readdirSync(output).sort();
      expect(names).toEqual(['clip-1.jpg', 'clip-2.jpg']);
      expect(await Promise.all(names.map((name) => quadrantColors(join(output, name))))).toEqual([UPRIGHT, BLUE]);
    },
  },
];

const edits = [
  video('videoTrim', 'cuts between key frames, and moves the subtitles along', 'tracks.mkv', {
    values: { start: 0.9, end: 1.9 },
    seconds: 1,
    facts: ALL_TRACKS,
    frames: { 0: UPRIGHT, 0.2: BLUE },
    more: hasCues([[0.3, 0.9, CUES[1][2]]]),
  }),
  video('videoTrim', 'copies from a key frame', 'clip.mp4', {
    values: { start: 1, copy: true },
    seconds: 1,
    frames: { 0: BLUE },
    tones: [880],
  }),
  video(
    'videoConcatenation',
    'joins clips that differ in codec, tracks and rotation',
    ['tracks.mkv', 'sideways.mp4', 'clip.mov'],
    {
      seconds: 6,
      frames: { 1.5: BLUE, 2.5: UPRIGHT, 4.5: UPRIGHT },
      tones: [...TONES, ...TONES, ...TONES],
    },
  ),
  video('videoConcatenation', 'joins without sound', ['silent.mp4', 'clip.webm'], {
    values: { sound: false },
    seconds: 4,
    facts: { sounds: [] },
    frames: { 2.5: UPRIGHT },
  }),
  video('videoConcatenation', 'fits clips of other sizes and rates into a frame', ['clip.mp4', 'odd.mkv'], {
    values: { width: 96, height: 64 },
    seconds: 4,
    tones: [...TONES, ...TONES],
    async more(output) {
      const { colorAt } = await frameAt(output, 2.5);
      expect([8, 40, 56, 88].map((x) => colorAt(x, 16))).toEqual(['black', 'red', 'green', 'black']);
    },
  }),
  video('videoConcatenation', 'fits clips into a frame without sound', ['odd.mkv', 'silent.mp4'], {
    ...AS_IT_WAS,
    values: { width: 96, height: 64, sound: false },
    seconds: 4,
    frames: { 2.5: UPRIGHT },
  }),
  ...[{ width: 48 }, { height: 32 }, { width: 49, height: 200 }].map((values) =>
    video('videoResize', `keeps the shape and the sound, given ${Object.keys(values)}`, 'anamorphic.mp4', {
      values,
      frames: { 0.5: UPRIGHT },
      size: [48, 32],
      more: copies('a'),
    }),
  ),
  video('videoCrop', 'measures from the corner of the upright picture', 'sideways.mp4', {
    values: { left: 48, width: 48, height: 64 },
    frames: { 0.5: ['green', 'green', 'yellow', 'yellow'] },
    size: [48, 64],
  }),
  ...[
    [90, ['blue', 'red', 'yellow', 'green'], [64, 96]],
    [180, UPRIGHT.toReversed(), [96, 64]],
    [-90, ['green', 'yellow', 'red', 'blue'], [64, 96]],
  ].map(([angle, colors, size]) =>
    video('videoRotation', `turns by ${angle} degrees`, 'sideways.mp4', {
      values: { angle },
      frames: { 0.5: colors },
      size,
    }),
  ),
  video('videoSpeed', 'slows picture, sound and subtitles alike', 'subtitled.mp4', {
    values: { factor: 0.5 },
    seconds: 4,
    frames: { 1.7: UPRIGHT, 2.3: BLUE },
    tones: TONES,
    more: hasCues(CUES.map(([start, end, text]) => [start * 2, end * 2, text])),
  }),
  video('videoMute', 'drops only the sound', 'tracks.mkv', {
    facts: { sounds: [], subtitles: [{}, {}] },
    more: copies('v'),
  }),
  video('videoSoundtrack', 'pads a short sound to the length of the picture', 'clip.mp4', {
    files: ['low.wav'],
    values: { audio: 'low.wav' },
    facts: { sounds: [{}] },
    async more(output, input) {
      expect((await soundOf(output)).pitchAt(0.5)).toBe(220);
      await copies('v')(output, input);
    },
  }),
  video('videoSoundtrack', 'cuts a long sound', 'silent.mp4', {
    files: ['padded.wav'],
    values: { audio: 'padded.wav' },
  }),
];

const subtitles = [
  {
    operation: 'subtitleExtraction',
    title: 'saves the chosen track',
    inputs: ['tracks.mkv'],
    values: { track: 1 },
    check: ({ output }) => hasCues(CUES)(output),
  },
  video('subtitleEmbedding', 'adds a track before those that are there', 'subtitled.mp4', {
    files: ['cues-latin1.srt'],
    values: { subtitles: 'cues-latin1.srt', language: 'ita' },
    facts: { sounds: [{}], subtitles: [{ tags: { language: 'ita' } }, {}] },
    more: hasCues(CUES),
  }),
  video('subtitleBurning', 'draws a subtitle while it lasts', 'clip.mp4', {
    files: ['cues-untidy.vtt'],
    values: { subtitles: 'cues-untidy.vtt' },
    async more(output) {
      const [during, after] = [await frameAt(output, 1.5), await frameAt(output, 1.9)];
      const row = ({ colorAt }) => new Set(Array.from({ length: 96 }, (_, x) => colorAt(x, 60)));
      expect([row(during).size > 2, row(after).size]).toEqual([true, 1]);
    },
  }),
];

export const videoCases = [...conversions, ...stills, ...edits, ...subtitles];
