import { expect } from 'vitest';
import { UPRIGHT } from './measure/image.js';
import { cuesOf, expectTint, frameAt, mediaFacts, soundOf } from './measure/media.js';
import { TINT, TONES } from './samples/media.js';
import { AS_IT_WAS, BLUE, copies, video } from './video-cases.js';

const sized = (width, height) => ({ picture: { width, height } });

async function colorsIn(path, time, top, bottom) {
  const { colorAt, size } = await frameAt(path, time);
  const rows = Array.from({ length: bottom - top }, (_, at) => top + at);
  return new Set(rows.flatMap((y) => Array.from({ length: size[0] }, (_, x) => colorAt(x, y))));
}

export const framingCases = [
  video('videoText', 'writes in its place and colour, from its start', 'clip.mp4', {
    values: { text: "{H} it's \\N", color: 'yellow', size: 30, position: 'north', start: 1.5 },
    async more(output) {
      expect(await colorsIn(output, 1.7, 0, 32)).toContain('yellow');
      expect(await colorsIn(output, 1.2, 0, 32)).not.toContain('yellow');
    },
  }),
  video('videoBlackWhite', 'leaves no colour', 'hd-colors.mp4', {
    seconds: 0.4,
    more: (output) => expectTint(output, [149, 149, 149], 5),
  }),
  video('videoBrightness', 'halves the light', 'hd-colors.mp4', {
    values: { percent: 50 },
    seconds: 0.4,
    more: (output) =>
      expectTint(
        output,
        TINT.map((value) => value / 2),
        6,
      ),
  }),
  video('videoContrast', 'moves the light towards the middle', 'combed.mp4', {
    values: { percent: 1 },
    seconds: 0.4,
    more: async (output) =>
      expect([...(await colorsIn(output, 0, 0, 2))].join()).toMatch(/^(rgba\((1[23]\d,){3}255\),?)+$/),
  }),
  video('videoSaturation', 'fades the colours to grey', 'hd-colors.mp4', {
    values: { percent: 0 },
    seconds: 0.4,
    more: (output) => expectTint(output, [149, 149, 149], 5),
  }),
  video('videoDeinterlacing', 'leaves no comb', 'combed.mp4', {
    seconds: 0.4,
    async more(output, input) {
      expect([(await colorsIn(input, 0, 30, 34)).size, (await colorsIn(output, 0, 30, 34)).size]).toEqual([2, 1]);
    },
  }),
  video('videoRedaction', 'blacks out its rectangle for a while, and keeps 10 bits', 'deep.mp4', {
    values: { left: 49, width: 100, height: 32, style: 'fill', end: 1 },
    facts: { picture: { pix_fmt: 'yuv420p10le' } },
    frames: { 0.5: ['red', 'black', 'blue', 'yellow'], 1.5: BLUE },
  }),
  video('videoInset', 'shows the second clip in a corner', ['clip.mp4', 'clip.mkv'], {
    values: { size: 40, position: 'northwest' },
    facts: sized(96, 64),
    async more(output) {
      const { colorAt } = await frameAt(output, 0.5);
      expect([colorAt(30, 8), colorAt(10, 21), colorAt(72, 48)]).toEqual(['green', 'blue', 'yellow']);
    },
  }),
  video('audioTone', 'leaves the picture and the middle notes as they are', 'clip.mp4', {
    values: { treble: -6 },
    tones: TONES,
    more: copies('v'),
  }),
  {
    operation: 'audioTone',
    title: 'doubles a hum at 6 dB of bass',
    inputs: ['hum.wav'],
    values: { bass: 6 },
    check: async ({ output }) => expect((await soundOf(output)).levelAt(1)).toBeCloseTo(0.25, 1),
  },
  video('videoAspectCrop', 'goes by the shape that a player shows', 'anamorphic.mp4', {
    frames: { 0.5: UPRIGHT },
    size: [64, 64],
  }),
  video('videoPadding', 'adds bars of a colour', 'sideways.mp4', {
    values: { ratio: '1:1', color: 'white' },
    facts: sized(96, 96),
    more: async (output) => expect([...(await colorsIn(output, 1.5, 0, 12))]).toEqual(['white']),
  }),
  video('videoBarRemoval', 'leaves the picture between the bars', 'barred.mp4', AS_IT_WAS),
  video('videoMontage', 'shows both clips at one height, until the longer ends', ['hd-colors.mp4', 'clip.mp4'], {
    facts: sized(192, 64),
    tones: TONES,
    more: async (output) => expect((await frameAt(output, 1.5)).colors[1]).toBe('blue'),
  }),
  ...[
    [0.5, [0, 440, 880]],
    [-0.5, [440, 880, 0]],
  ].map(([seconds, pitches]) =>
    video('videoSoundShift', `moves the sound by ${seconds} s`, 'clip.mp4', {
      values: { seconds },
      async more(output, input) {
        expect([0.25, 1.25, 1.75].map((await soundOf(output)).pitchAt)).toEqual(pitches);
        await copies('v')(output, input);
      },
    }),
  ),
  video('videoTrackRemoval', 'drops the tracks that are named', 'tracks.mkv', {
    values: { sound: 'ita', subtitles: 0 },
    facts: { sounds: [{ tags: { language: 'eng' } }], subtitles: [{ codec_name: 'ass' }] },
  }),
  video('videoTrackSelection', 'keeps one sound track, and all subtitles', 'tracks.mkv', {
    values: { sound: 1 },
    facts: { sounds: [{ tags: { language: 'ita' } }], subtitles: [{}, {}] },
  }),
  video('videoLoop', 'repeats picture, sound, chapters and subtitles', 'film.mp4', {
    seconds: 4,
    frames: { 2.5: UPRIGHT, 3.5: BLUE },
    tones: [...TONES, ...TONES],
    async more(output) {
      expect([(await cuesOf(output)).length, (await mediaFacts(output)).chapters.length]).toEqual([4, 4]);
    },
  }),
  video('videoCrossfade', 'overlaps the clips', ['clip.mp4', 'silent.mp4'], {
    values: { seconds: 0.5 },
    seconds: 3.5,
    frames: { 1.2: BLUE, 2.2: UPRIGHT },
  }),
  video('videoSharpen', 'leaves the shapes where they are', 'silent.mp4', { frames: { 0.5: UPRIGHT } }),
];
