import { readFile } from 'node:fs/promises';
import { execa } from 'execa';
import sharp from 'sharp';
import { colorName } from './image.js';

/** The text of each page, with its white space made plain. */
export async function pdfTexts(path, password = '') {
  const { stdout } = await poppler('pdftotext', path, ['-upw', password, '-', '-']);
  return stdout
    .split('\f')
    .slice(0, -1)
    .map((text) => text.replace(/\s+/g, ' ').trim());
}

/** Each page's `{width, height, rotation}`, in whole points and degrees. */
export async function pdfPageShapes(path) {
  const { stdout } = await poppler('pdfinfo', path, ['-l', '9999', '-']);
  return [...stdout.matchAll(/size: +([\d.]+) x ([\d.]+).*\n.*rot: +(\d+)/g)].map((match) => {
    const [width, height, rotation] = match.slice(1).map(Math.round);
    return { width, height, rotation };
  });
}

/** Each picture's `{width, height, encoding}`; masks do not count. */
export async function pdfPictures(path) {
  const { stdout } = await poppler('pdfimages', path, ['-list', '-']);
  const rows = stdout.split('\n').map((line) => line.trim().split(/ +/));
  return rows
    .filter((row) => row[2] === 'image')
    .map((row) => ({ width: Number(row[3]), height: Number(row[4]), encoding: row[8] }));
}

/** The `[r, g, b, a]` in the middle of each quarter of a page, in reading order. */
export async function pdfQuadrantPixels(path, page = 1) {
  const words = ['-png', '-scale-to', '64', '-f', `${page}`, '-singlefile', '-'];
  const { stdout } = await poppler('pdftoppm', path, words, 'buffer');
  const { data, info } = await sharp(stdout).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  const startOf = (row, column) => (((row * info.height) >> 2) * info.width + ((column * info.width) >> 2)) * 4;
  return [1, 3].flatMap((row) => [1, 3].map((column) => [...data.subarray(startOf(row, column)).subarray(0, 4)]));
}

export async function pdfQuadrantColors(path, page = 1) {
  return (await pdfQuadrantPixels(path, page)).map((pixel) => colorName(pixel));
}

async function poppler(program, path, words, encoding = 'utf8') {
  return execa(program, words, { input: await readFile(path), encoding, stripFinalNewline: false });
}
