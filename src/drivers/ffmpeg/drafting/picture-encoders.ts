import { SfluxError } from '../../../system/error.js';
import type { Host } from '../../driver.js';
import type { Picture } from '../probing/media.js';
import type { Draft } from './draft.js';
import type { Pixels } from './picture-filters.js';

export const CODECS = ['h264', 'hevc', 'av1', 'vp9'] as const;
type Codec = (typeof CODECS)[number];

/** Wishes for an encoded picture. Without any, the caller's words choose the encoder. */
export interface Encoding {
  readonly codec?: Codec;
  readonly crf?: number;
  /** In bits a second, instead of a rate factor. */
  readonly rate?: number;
  /** Size counts for more than quality. */
  readonly isSmall?: boolean;
  /** An HDR picture is brought into the ordinary range. */
  readonly sdr?: boolean;
  /** Eight bits a colour will do, which every player takes. */
  readonly isShallow?: boolean;
  /** The filters cannot carry transparency. */
  readonly isOpaque?: boolean;
}

const HOLDERS: Readonly<Record<Codec, readonly string[]>> = {
  h264: ['mp4', 'mov', 'mkv', 'avi'],
  hevc: ['mp4', 'mov', 'mkv'],
  av1: ['mp4', 'mkv', 'webm'],
  vp9: ['mp4', 'mkv', 'webm'],
};
/** The rate factors that are close to the original, and that make a small file. */
const FACTORS: Readonly<Record<Codec, readonly [number, number]>> = {
  h264: [20, 28],
  hevc: [22, 30],
  av1: [30, 40],
  vp9: [31, 40],
};
const ENCODERS = {
  libx264: [],
  libx265: ['-x265-params:v:0', 'log-level=error'],
  'libvpx-vp9': ['-b:v:0', '0', '-row-mt:v:0', '1', '-cpu-used:v:0', '2'],
  'libaom-av1': ['-b:v:0', '0', '-row-mt:v:0', '1', '-cpu-used:v:0', '6'],
  libsvtav1: ['-preset:v:0', '8'],
} as const;
type Encoder = keyof typeof ENCODERS;
const SHORTEST_SVT_SIDE = 64;

/** Chooses the encoder where the caller's would lose something or a codec is named, and gives the pixels to feed it. */
export async function encodePicture(
  draft: Draft,
  picture: Picture,
  isTransparent: boolean,
  wishes: Encoding = {},
): Promise<Pixels> {
  const { codec, sdr, isShallow } = wishes;
  const keepsAlpha = isTransparent && holdsAlpha(draft, wishes);
  if (isTransparent && !keepsAlpha) draft.host.warn("the result lacks the video's transparency; WebM keeps it");
  // Few players take H.264 of more than 8 bits.
  const isHdr = picture.isHdr && !sdr && codec !== 'h264';
  const isDeep = picture.depth > 8 && !picture.isHdr && (codec ? codec !== 'h264' : !isShallow);
  if (keepsAlpha && draft.container === 'mov') {
    draft.add('-c:v:0', 'prores_ks', '-profile:v:0', '4444', '-tag:v:0', 'ap4h');
    return { isHdr, format: 'yuva444p10le' };
  }
  if (codec) await useCodec(draft, picture, codec, wishes);
  else if (keepsAlpha && draft.container === 'mkv') useEncoder(draft, 'libvpx-vp9');
  else if (isDeep && picture.codec !== 'h264' && HOLDERS.hevc.includes(draft.container)) useEncoder(draft, 'libx265');
  if (!codec && wishes.rate) draft.add(...rateOptions(wishes.rate, picture));
  return { isHdr, format: keepsAlpha ? 'yuva420p' : isHdr || isDeep ? 'yuv420p10le' : 'yuv420p' };
}

/** What clips become together: a picture with the colours of the first, and the depth of the deepest. */
export function sharedPicture(host: Host, first: Picture, all: readonly Picture[]): Picture {
  if (first.isHdr) return first;
  if (all.some(({ isHdr }) => isHdr))
    host.warn(
      'an HDR clip loses its brightness range, because the first clip is not HDR; put an HDR clip first to keep it',
    );
  const { depth, codec } = all.reduce((best, one) => (!one.isHdr && one.depth > best.depth ? one : best), first);
  return { ...first, depth, codec };
}

/** ProRes, the only codec that players of MOV take with transparency, is no way to a small file. */
function holdsAlpha({ container }: Draft, { codec, isSmall, isOpaque }: Encoding): boolean {
  if (isOpaque) return false;
  return container === 'mov' ? !codec && !isSmall : ['webm', 'mkv'].includes(container) && (codec ?? 'vp9') === 'vp9';
}

async function useCodec(draft: Draft, picture: Picture, codec: Codec, { crf, rate, isSmall }: Encoding): Promise<void> {
  const { container } = draft;
  if (!HOLDERS[codec].includes(container)) {
    const hints = [`choose ${HOLDERS[codec].join(', ')} as the type of the result`];
    throw new SfluxError('failed', `a .${container} file cannot hold ${codec}`, { hints });
  }
  const known = { h264: 'libx264', hevc: 'libx265', vp9: 'libvpx-vp9' } as const;
  const encoder = codec === 'av1' ? await av1Encoder(draft, picture) : known[codec];
  useEncoder(draft, encoder);
  if (rate === undefined) draft.add('-crf:v:0', `${crf ?? FACTORS[codec][isSmall ? 1 : 0]}`);
  // SVT-AV1 takes a ceiling only together with a rate factor.
  else draft.add(...rateOptions(rate, picture).slice(0, encoder === 'libsvtav1' ? 2 : undefined));
}

function useEncoder(draft: Draft, encoder: Encoder): void {
  draft.add('-c:v:0', encoder, ...ENCODERS[encoder]);
  // Apple's players take HEVC under this name only.
  if (encoder === 'libx265' && draft.isMp4) draft.add('-tag:v:0', 'hvc1');
}

/** SVT-AV1 is many times as fast as the other, but not every build has it. */
async function av1Encoder({ host }: Draft, { width, height }: Picture): Promise<Encoder> {
  let hasSvt = false;
  for await (const line of host.ask('ffmpeg', ['-hide_banner', '-encoders'])) hasSvt ||= line.includes(' libsvtav1 ');
  return hasSvt && Math.min(width, height) >= SHORTEST_SVT_SIDE ? 'libsvtav1' : 'libaom-av1';
}

function rateOptions(rate: number, { length }: Picture): string[] {
  const buffer = rate * Math.min(4, Math.max(0.5, length / 2));
  const options = { b: rate, maxrate: 2 * rate, bufsize: buffer };
  return Object.entries(options).flatMap(([name, bits]) => [`-${name}:v:0`, `${Math.round(bits)}`]);
}
