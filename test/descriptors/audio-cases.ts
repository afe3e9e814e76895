import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { imagePixels } from './measure/image.js';
import { expectSeconds, expectTones, mediaFacts, soundOf } from './measure/media.js';
import { LEVEL, TONES } from './samples/media.js';

/** Converts a sample that holds the tones. `facts` is what ffprobe must say of the result. */
export const conversion = (input, to, codec, facts = {}, values = {}) => ({
  operation: 'audioConversion',
  title: `turns ${input} into ${codec}${Object.keys(values).length > 0 ? ` with ${Object.keys(values)}` : ''}`,
  inputs: [input],
  to,
  values,
  async check({ output }) {
    expect(await mediaFacts(output)).toMatchObject({ ...facts, sound: { codec_name: codec, ...facts.sound } });
    await expectTones(output, TONES);
  },
});

/** The edits that mean the same in FFmpeg and SoX, with results of one type. */
export const soundEdits = (to) =>
  [
    {
      operation: 'audioTrim',
      title: 'keeps what lies between a start and an end',
      values: { start: '0.5', end: '0:01.5' },
      check: ({ output }) => expectTones(output, TONES, 0.5),
    },
    {
      operation: 'audioVolume',
      title: 'halves the level at -6 dB',
      values: { gain: -6 },
      check: async ({ output }) => expect((await soundOf(output)).levelAt(0.5)).toBeCloseTo(LEVEL / 2, 2),
    },
    {
      operation: 'audioSpeed',
      title: 'halves the time and keeps the pitch',
      values: { factor: 2 },
      check: ({ output }) => expectTones(output, TONES, 0.5),
    },
    {
      operation: 'audioFade',
      title: 'fades the end, and not the start when that is 0',
      values: { in: 0, out: 1 },
      async check({ output }) {
        const { levelAt, duration } = await soundOf(output);
        expect([0.02, 0.9, 1.5, 1.99].map((time) => Math.round((10 * levelAt(time)) / LEVEL))).toEqual([10, 10, 5, 0]);
        expectSeconds(duration, 2);
      },
    },
    {
      operation: 'audioSilenceRemoval',
      title: 'cuts both ends',
      inputs: ['padded.wav'],
      check: ({ output }) => expectTones(output, [440]),
    },
  ].map((one) => ({ inputs: ['tones.wav'], to, ...one, title: `${one.title}, as ${to}` }));

export const split = (input, extension) => ({
  operation: 'audioSplit',
  title: `cuts ${input} into numbered parts`,
  inputs: [input],
  values: { duration: 1.2 },
  async check({ output }) {
    const names = readdirSync(output).sort();
    expect(names).toEqual([`tones-1.${extension}`, `tones-2.${extension}`]);
    await expectTones(join(output, names[0]), [440], 1.2);
    await expectTones(join(output, names[1]), [880], 0.8);
    expectSeconds((await mediaFacts(join(output, names[1]))).duration, 0.8);
  },
});

export const sharedSoundCases = [
  conversion('tones.wav', 'audio/mpeg', 'mp3', { sound: { bit_rate: '64000' } }, { bitrate: 64 }),
  conversion('studio.flac', 'audio/wav', 'pcm_s24le', { sound: { sample_rate: '96000' } }),
  conversion(
    'studio.flac',
    'audio/aiff',
    'pcm_s16be',
    { sound: { sample_rate: '22050', channels: 2 } },
    { rate: 22050, channels: 2, bits: 16 },
  ),
  ...soundEdits('audio/flac'),
  split('tones.wav', 'wav'),
  {
    operation: 'audioTrim',
    title: 'takes a duration in place of an end',
    inputs: ['tones.flac'],
    values: { start: 1, duration: 0.5 },
    check: ({ output }) => expectTones(output, [880], 0.5),
  },
  {
    operation: 'audioConcatenation',
    title: 'plays the inputs in their order',
    inputs: ['tones.flac', 'low.wav'],
    check: ({ output }) => expectTones(output, [...TONES, 220]),
  },
  {
    operation: 'audioMix',
    title: 'lasts as long as the longest input, and halves each of two',
    inputs: ['low.wav', 'padded.wav'],
    async check({ output }) {
      const { duration, pitchAt, levelAt } = await soundOf(output);
      expectSeconds(duration, 3);
      expect([pitchAt(0.5), pitchAt(1.5)]).toEqual([220, 440]);
      expect(levelAt(0.5)).toBeCloseTo(LEVEL / 2, 2);
    },
  },
  {
    operation: 'audioSpectrogram',
    title: 'is bright where there is sound',
    inputs: ['padded.wav'],
    async check({ output }) {
      const { width, height, at } = await imagePixels(output);
      const light = (x) => Array.from({ length: height }, (_, y) => at(x, y)[0]).reduce((sum, red) => sum + red);
      expect(light(width / 2)).toBeGreaterThan(light(width / 4) + 500);
    },
  },
];
