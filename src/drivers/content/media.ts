import { levelText } from '../../fingerprints/level.js';
import { gridOf, LOOK_SIDE, lookText } from '../../fingerprints/look.js';
import { joinStretches, placesIn, type Stretch } from '../../fingerprints/stretch.js';
import type { Driver, Host } from '../driver.js';
import { type Asked, readWords } from './words.js';

const QUIET = ['-nostdin', '-loglevel', 'error'];

/** A film is looked at so many times a second. An edit may keep any one of its frames, so none is passed over. */
const RATES = { least: 30, most: 240 };

/** Decoding on for this many seconds costs less than another start of FFmpeg and a seek. */
const LONGEST_GAP = 6;

/** Enough to tell loudness and pitch, and so low that no encoder cuts into it. */
const SAMPLE_RATE = 8000;

/** Prints the `look`, the `level` or the `samples` of a film or a recording, as FFmpeg decodes it. */
export const driver: Driver = {
  async run(words, host) {
    const asked = readWords(words);
    const read = asked.fact === 'look' ? looksOf : asked.fact === 'level' ? levelsOf : samplesOf;
    host.print(JSON.stringify({ [asked.fact]: await read(host, asked) }));
  },
};

async function looksOf(host: Host, { path, stretches = [{ from: 0, to: 0 }], options }: Asked): Promise<string[]> {
  const looks: string[] = [];
  const rate = Math.min(Math.max(Math.ceil(Number(options.get('rate')) || 0), RATES.least), RATES.most);
  for (const run of joinStretches(stretches, LONGEST_GAP)) {
    // A stream without an index can be entered anywhere, and shows nothing before its next key frame.
    const lead = Number(options.get('lead') ?? 0);
    const start = run.from < LONGEST_GAP + lead ? 0 : run.from - lead;
    const frameAt = (time: number): number => Math.round((time - start) * rate);
    const own = stretches.filter(({ from }) => from >= run.from && from <= run.to);
    const frames = joinStretches(
      own.map(({ from, to }) => ({ from: frameAt(from), to: frameAt(to) })),
      1,
    );
    const numbers = placesIn(frames);
    const seek = start > 0 ? ['-noaccurate_seek', '-ss', String(start)] : [];
    // From version 7 on, setpts forgets the rate, and the output would drop frames to make 25 a second.
    const count = ['-r', String(rate), '-frames:v', String(numbers.length)];
    const output = ['-map', '0:V:0', '-vf', frameFilters(frames, rate), ...count];
    const pixels = await host.askBytes('ffmpeg', [...QUIET, ...seek, '-i', path, ...output, '-f', 'rawvideo', '-']);
    const bytes = 3 * LOOK_SIDE ** 2;
    for (const [at, number] of numbers.slice(0, Math.floor(pixels.length / bytes)).entries()) {
      const grid = gridOf(pixels.subarray(at * bytes, (at + 1) * bytes), { width: LOOK_SIDE, height: LOOK_SIDE });
      looks.push(lookText({ at: start + number / rate, size: undefined, grid, isGuess: false }));
    }
  }
  return looks;
}

/** `fps` repeats a frame for as long as it is shown, so that even a slide show has one at every time. */
function frameFilters(frames: readonly Stretch[], rate: number): string {
  return [
    `fps=${rate}:start_time=0`,
    `select='${frames.map(({ from, to }) => `between(n,${from},${to})`).join('+')}'`,
    `setpts=N/${rate}/TB`,
    `scale=${LOOK_SIDE}:${LOOK_SIDE}:flags=area+accurate_rnd+full_chroma_int`,
    'format=rgb24',
  ].join();
}

/** One call decodes all the stretches, and fills each with silence up to its length. */
async function levelsOf(host: Host, { path, stretches = [{ from: 0, to: 10 }] }: Asked): Promise<string[]> {
  const lengths = stretches.map(({ from, to }) => Math.max(1, Math.round((to - from) * SAMPLE_RATE)));
  const inputs = stretches.flatMap(({ from, to }) => [...(from > 0 ? ['-ss', from] : []), '-t', to - from, '-i', path]);
  const fitted = lengths.map(
    (length, at) => `[${at}:a:0]aresample=${SAMPLE_RATE}:async=1:first_pts=0,apad,atrim=end_sample=${length}[s${at}];`,
  );
  const graph = `${fitted.join('')}${lengths.map((_, at) => `[s${at}]`).join('')}concat=n=${lengths.length}:v=0:a=1`;
  const words = [...QUIET, ...inputs.map(String), '-filter_complex', graph, '-f', 'f32le', '-'];
  const samples = new Float32Array(Uint8Array.from(await host.askBytes('ffmpeg', words)).buffer);
  const channels = samples.length / lengths.reduce((sum, length) => sum + length);
  if (!Number.isInteger(channels) || channels === 0) return [];
  let end = 0;
  return stretches.map(({ from }, at) => {
    const start = end;
    end += (lengths[at] ?? 0) * channels;
    return levelText(from, samples.subarray(start, end), channels, SAMPLE_RATE);
  });
}

/** The silence that an encoder adds is decoded too, since a change of tags may rewrite the note of how long it is. */
async function samplesOf(host: Host, { path }: Asked): Promise<string[]> {
  const input = ['-flags2', '+skip_manual', '-i', path];
  const printed = await host.askBytes('ffmpeg', [
    ...QUIET,
    ...input,
    '-map',
    '0:a:0',
    '-c:a',
    'pcm_s32le',
    '-f',
    'md5',
    '-',
  ]);
  return [`${printed.toString().trim().replace('MD5=', '')}?`];
}
