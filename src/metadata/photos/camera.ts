import { EXIF, EXIF_EX, TIFF } from '../namespaces.js';
import { DEFAULT_LANGUAGE, list, literal, type Properties, type Value } from '../value.js';

type Tags = ReadonlyMap<string, string>;
type Convert = (text: string, tags: Tags) => Value | undefined;

const plain: Convert = (text) => literal(text);
const sequence: Convert = (text) =>
  list(
    'Seq',
    text.split(' ').map((item) => literal(item)),
  );
const translated: Convert = (text) => list('Alt', [literal(text, DEFAULT_LANGUAGE)]);

/** ExifTool's name for a tag, and the property and form that XMP has for it (CIPA DC-010). `metadataRead` asks for these. */
const TAGS: readonly (readonly [tag: string, iri: string, convert?: Convert])[] = [
  ['Make', `${TIFF}Make`],
  ['Model', `${TIFF}Model`],
  ['LensModel', `${EXIF_EX}LensModel`],
  ['DateTimeOriginal', `${EXIF}DateTimeOriginal`, date],
  ['ExposureTime', `${EXIF}ExposureTime`, fraction],
  ['FNumber', `${EXIF}FNumber`],
  ['ISO', `${EXIF}ISOSpeedRatings`, sequence],
  ['FocalLength', `${EXIF}FocalLength`],
  ['FocalLengthIn35mmFormat', `${EXIF}FocalLengthIn35mmFilm`],
  ['ExposureCompensation', `${EXIF}ExposureBiasValue`],
  ['Flash', `${EXIF}Flash`, flash],
  ['Orientation', `${TIFF}Orientation`],
  ['ExifImageWidth', `${EXIF}PixelXDimension`],
  ['ExifImageHeight', `${EXIF}PixelYDimension`],
  ['GPSLatitude', `${EXIF}GPSLatitude`, coordinate('GPSLatitudeRef')],
  ['GPSLongitude', `${EXIF}GPSLongitude`, coordinate('GPSLongitudeRef')],
  ['GPSAltitude', `${EXIF}GPSAltitude`],
  ['GPSAltitudeRef', `${EXIF}GPSAltitudeRef`],
  ['ImageDescription', `${TIFF}ImageDescription`, translated],
  ['Artist', `${TIFF}Artist`],
  ['Copyright', `${TIFF}Copyright`, translated],
  ['UserComment', `${EXIF}UserComment`, translated],
  ['Software', `${TIFF}Software`],
];

/** The camera's EXIF tags as properties of the Exif schema. */
export function cameraProperties(tags: Tags): Properties {
  return TAGS.flatMap(([tag, iri, convert = plain]) => {
    // Cameras pad with blanks and controls, and write 0/0 for what they do not know.
    const text = tags
      .get(tag)
      ?.replace(/[^\P{Cc}\n\t]/gu, '')
      .trim();
    const value = text && !/^(undef|inf)$/.test(text) ? convert(text, tags) : undefined;
    return value ? { iri, value } : [];
  });
}

export function isCameraProperty(iri: string): boolean {
  return TAGS.some(([, known]) => known === iri);
}

function date(text: string, tags: Tags): Value | undefined {
  const [, year, month, day, time] = /^([1-9]\d{3}):(\d\d):(\d\d) (\d\d:\d\d(?::\d\d)?)/.exec(text) ?? [];
  const zone = /^[+-]\d\d:\d\d$/.exec(tags.get('OffsetTimeOriginal') ?? '')?.[0] ?? '';
  return year ? literal(`${year}-${month}-${day}T${time}${zone}`) : undefined;
}

function fraction(text: string): Value {
  const seconds = Number(text);
  return literal(seconds > 0 && seconds <= 0.25 ? `1/${Math.round(1 / seconds)}` : text);
}

function flash(text: string): Value {
  return {
    kind: 'structure',
    properties: [{ iri: `${EXIF}Fired`, value: literal(Number(text) & 1 ? 'True' : 'False') }],
  };
}

function coordinate(sideTag: string): Convert {
  return (text, tags) => {
    const minutes = Number((Math.abs(Number(text)) * 60).toFixed(6));
    if (Number.isNaN(minutes)) return undefined;
    return literal(`${Math.floor(minutes / 60)},${Number((minutes % 60).toFixed(6))}${tags.get(sideTag) ?? ''}`);
  };
}
