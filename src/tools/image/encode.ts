import sharp, { type Sharp } from 'sharp';
import { unlessDamaged } from './damage.js';
import { erasePreview, hasPreview, namedTags } from './exif.js';
import { holds, type Output } from './output.js';
import { isDeep, isGrey, type Page, READING } from './page.js';
import type { Drawing } from './save.js';
import type { Timing } from './timeline.js';

const QUALITY = { jpeg: 90, webp: 85, avif: 60 };
const MILLIMETRES_PER_INCH = 25.4;
const XMP_ORIENTATION = /(tiff:Orientation(?:=["']|>))[2-8]/;

/** The bytes of the output file: as faithful to the drawing's page as the format allows. */
export async function encode({ image, page, grey }: Drawing, output: Output, timing?: Timing): Promise<Buffer> {
  if (!holds(output, 'alpha')) image.flatten({ background: 'white' }).removeAlpha();
  if (page.facts.space !== 'cmyk') {
    const deep = isDeep(page) && holds(output, 'deep');
    if ((grey || isGrey(page)) && holds(output, 'grey')) image.toColourspace(deep ? 'grey16' : 'b-w');
    else image.toColourspace(deep ? 'rgb16' : 'srgb');
  }
  if (page.origin.tags?.size) image.withExifMerge(namedTags(page.origin.tags));
  // The pixels are upright now, and sharp resets only the EXIF tag.
  const xmp = page.facts.xmpAsString;
  if (xmp && XMP_ORIENTATION.test(xmp)) image.withXmp(xmp.replace(XMP_ORIENTATION, (_, name) => `${name}1`));

  const file = await unlessDamaged(image, inFormat(image, page, output, timing).toBuffer());
  if (hasPreview(page.facts.exif)) {
    const { exif } = await sharp(file, READING).metadata();
    if (exif) erasePreview(file, exif);
  }
  return file;
}

function inFormat(image: Sharp, page: Page, { format, quality }: Output, timing?: Timing): Sharp {
  const { origin, facts } = page;
  switch (format) {
    case 'jpeg':
      return image.jpeg({
        quality: quality ?? Math.max(QUALITY.jpeg, origin.quality ?? 0),
        chromaSubsampling: (origin.subsampled ?? (quality ?? QUALITY.jpeg) < QUALITY.jpeg) ? '4:2:0' : '4:4:4',
      });
    case 'png':
      return image.png({ adaptiveFiltering: !origin.palette });
    case 'apng':
      // The frames share one header.
      return image.ensureAlpha().png({ adaptiveFiltering: !origin.palette });
    case 'webp': {
      const lossless = quality === undefined && Boolean(origin.lossless || origin.palette);
      return image.webp({ ...timing, lossless, quality: quality ?? QUALITY.webp });
    }
    case 'gif':
      // The input's palette would not have the colours that an edit made.
      return image.gif({ ...timing, reuse: false, keepDuplicateFrames: true });
    case 'tiff': {
      const resolution = (facts.density ?? 72) / MILLIMETRES_PER_INCH;
      return image.tiff({ compression: 'deflate', xres: resolution, yres: resolution });
    }
    case 'avif':
      return image.avif({ quality: quality ?? QUALITY.avif, bitdepth: isDeep(page) ? 10 : 8, effort: 3 });
  }
}
