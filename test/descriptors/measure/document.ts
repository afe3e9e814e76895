import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { execa } from 'execa';
import { pdfTexts } from './pdf.js';

const ZIPPED = ['.docx', '.odt', '.epub', '.xlsx', '.ods', '.pptx', '.odp'];
const COMPOUND = ['.doc', '.xls', '.ppt'];
const COMPOUND_SIGNATURE = 'd0cf11e0a1b11ae1';

/** The words that a document holds, among whatever else its format needs. No office program is asked. */
export async function documentText(path) {
  const extension = extname(path);
  if (extension === '.pdf') return (await pdfTexts(path)).join(' ');
  if (ZIPPED.includes(extension)) return withoutTags(await zipText(path, '*ml'));
  const bytes = readFileSync(path);
  if (!COMPOUND.includes(extension)) return bytes.toString().replace(/\s+/g, ' ');
  if (!bytes.toString('hex', 0, 8).startsWith(COMPOUND_SIGNATURE)) throw new Error(`${path} is no compound file`);
  // Text is stored in one byte a letter or in two.
  return bytes.toString('latin1').replaceAll('\0', '');
}

export async function zipText(path, pattern) {
  return (await execa('unzip', ['-p', path, pattern])).stdout;
}

/** The names of the pictures in a zipped document. */
export async function zippedPictures(path) {
  const { stdout } = await execa('unzip', ['-Z1', path]);
  return stdout.split('\n').filter((name) => /\.(png|jpe?g)$/.test(name) && !/thumbnail/i.test(name));
}

/** The paths of a folder's files, sorted. */
export function pathsIn(folder) {
  return readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));
}

function withoutTags(xml) {
  return xml.replace(/<[^>]*>/g, ' ').replace(/\s+/g, ' ');
}
