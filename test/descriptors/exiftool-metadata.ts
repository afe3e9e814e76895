import { readFileSync } from 'node:fs';
import { expect } from 'vitest';

const holds =
  (...texts) =>
  ({ output }) => {
    for (const text of texts) expect(readFileSync(output, 'latin1')).toContain(text);
  };

/** The cases for the ExifTool calls that sflux meta makes. */
export const metadataCases = [
  {
    operation: 'metadataRead',
    title: 'gives each file its packet',
    inputs: ['plate.jpg', 'plate.gif', 'plate.tiff', 'plate.heic', 'plate.mie'],
    check: ({ report }) =>
      expect(JSON.parse(report).map((one) => JSON.stringify(one).includes('Glass plate'))).toEqual(Array(5).fill(true)),
  },
  {
    operation: 'metadataExtraction',
    title: 'takes EXIF and XMP',
    inputs: ['plate.jpg'],
    check: holds('0MIE', 'Pinhole', 'Glass plate'),
  },
  {
    operation: 'metadataInsertion',
    title: 'puts a packet into a PNG',
    inputs: ['photo.png'],
    files: ['plate.xmp'],
    values: { xmp: 'plate.xmp' },
    check: holds('IDAT', 'Glass plate'),
  },
  {
    operation: 'metadataInsertion',
    title: 'puts extracted blocks into a TIFF',
    inputs: ['photo.tiff'],
    files: ['plate.mie'],
    values: { blocks: 'plate.mie' },
    check: holds('Pinhole', 'Glass plate'),
  },
  {
    operation: 'metadataInsertion',
    title: 'puts extracted blocks into a WebP',
    inputs: ['photo.webp'],
    files: ['plate.mie', 'exiftool.config'],
    values: { blocks: 'plate.mie', config: 'exiftool.config' },
    check: holds('WEBP', 'Pinhole', 'Glass plate'),
  },
];
