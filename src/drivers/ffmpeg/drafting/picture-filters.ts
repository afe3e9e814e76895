import type { Picture } from '../probing/media.js';

/** 4:2:0 pixels, which players want, need even sides. */
const EVEN_SIDES = 'scale=ceil(iw/2)*2:ceil(ih/2)*2';

const AS_BT709 = 'setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv';
// Nits of a white sheet of paper in HDR, by ITU-R BT.2408.
const PAPER_WHITE = 203;

/** What an encoder is fed. */
export interface Pixels {
  readonly isHdr: boolean;
  /** By FFmpeg's name. */
  readonly format: string;
}

/** Turns RGB into the pixels of HD video, and says so: players would guess otherwise than FFmpeg. */
export function fromRgb(format = 'yuv420p'): string {
  return `scale=out_color_matrix=bt709:out_range=tv,format=${format},${AS_BT709}`;
}

/** Fits an HDR picture into the ordinary range. It leaves the darker half alone, and folds 1000 nits into the rest. */
export function toneMapped(picture: Picture): string {
  const linear = `zscale=${hdrInput(picture)}:t=linear:npl=${PAPER_WHITE},format=gbrpf32le,zscale=p=bt709`;
  const curve = `tonemap=mobius:param=0.5:peak=${(1000 / PAPER_WHITE).toFixed(1)}:desat=0`;
  return `${EVEN_SIDES},${linear},${curve},zscale=t=bt709:m=bt709:r=tv,format=yuv420p`;
}

/** The last filters before an encoder. */
export function playable(picture: Picture, { isHdr, format }: Pixels): string {
  if (picture.isHdr && !isHdr) return toneMapped(picture);
  return `${EVEN_SIDES},${picture.isRgb && !isHdr ? fromRgb(format) : `format=${format}`}`;
}

/** Gives a picture the kind of colours that `model` has, since a track can state only one. */
export function inColorsOf(model: Picture, picture: Picture, { format }: Pixels): string {
  const [wanted, own] = [matrixOf(model), matrixOf(picture)];
  const range = model.isFullRange && !model.isRgb ? 'pc' : 'tv';
  if (model.isHdr) {
    const sdr = `${EVEN_SIDES}:out_color_matrix=bt709:out_range=tv,format=yuv420p10le`;
    const from = picture.isHdr ? `zscale=${hdrInput(picture)}` : `${sdr},zscale=tin=bt709:pin=bt709:min=bt709:rin=tv`;
    const to = `t=${model.transfer}:p=${model.primaries ?? 'bt2020'}:m=bt2020nc:r=${range}:npl=${PAPER_WHITE}`;
    return picture.transfer === model.transfer ? 'format=yuv420p10le' : `${from}:${to},format=yuv420p10le`;
  }
  const [first, from] = picture.isHdr ? [`${toneMapped(picture)},`, 'bt709'] : ['', own];
  const scale = `scale=in_color_matrix=${from}:out_color_matrix=${wanted}:out_range=${range}`;
  const stated = model.isRgb ? AS_BT709 : `setparams=colorspace=${model.matrix ?? 'unknown'}`;
  // The scaler passes a picture through that keeps its size and its format, whatever the matrices are.
  return `${first}${from === wanted ? '' : `format=${format.replace('420', '444')},`}${scale},format=${format},${stated}`;
}

/** Says again what colours a picture has. The filters that stack pictures forget it, which leaves HDR looking grey. */
export function stating({ isRgb, matrix, primaries, transfer, isFullRange }: Picture): string {
  if (isRgb) return AS_BT709;
  const values = {
    colorspace: matrix,
    color_primaries: primaries,
    color_trc: transfer,
    range: isFullRange ? 'pc' : 'tv',
  };
  const known = Object.entries(values).filter(([, value]) => value);
  return `setparams=${known.map((pair) => pair.join('=')).join(':')}`;
}

/** Scales a picture into a frame, with black bars where their shapes differ. */
export function framed(width: number, height: number): string {
  const side = (size: string): string => `'max(2,trunc(min(${size})/2)*2)'`;
  const fitted = `scale=${side(`${width},${height}*dar`)}:${side(`${height},${width}/dar`)}`;
  return `${fitted},setsar=1,pad=${width}:${height}:-1:-1`;
}

export function even(size: number): number {
  return Math.max(2, 2 * Math.round(size / 2));
}

function hdrInput({ transfer, primaries = 'bt2020', matrix = 'bt2020nc', isFullRange }: Picture): string {
  return `tin=${transfer}:pin=${primaries}:min=${matrix}:rin=${isFullRange ? 'pc' : 'tv'}`;
}

/** As the scaler names it. Players take a picture that states none for HD or SD by its size. */
export function matrixOf({ matrix, isRgb, width, height }: Picture): string {
  if (matrix?.startsWith('bt2020')) return 'bt2020';
  return isRgb || matrix === 'bt709' || (!matrix && Math.max(width, height) >= 1280) ? 'bt709' : 'bt601';
}
