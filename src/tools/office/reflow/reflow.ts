import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { SfluxError } from '../../../system/error.js';
import { warn } from '../../program.js';
import { startProgram } from '../../start-program.js';
import { withoutMargins } from './margins.js';
import { type Page, readPages, textOf } from './pages.js';
import { wordFile } from './word-file.js';

/** Poppler gives these in the order in which they are seen, so their words would come out backwards. */
const FROM_THE_RIGHT = /[\p{sc=Arabic}\p{sc=Hebrew}]{2}/u;
/** A picture that covers this much of a page with text lies behind the text. */
const BACKGROUND = 0.8;

/** Makes a Word document of running text from what Poppler's pdftohtml, found at `program`, sees in a PDF. */
export async function reflow(program: string, input: string, output: string): Promise<void> {
  // Beside the output, where sflux clears up even after a kill.
  const folder = mkdtempSync(join(dirname(resolve(output)), '.sflux-office-'));
  try {
    const words = ['-xml', '-zoom', '2', '-hidden', '-nodrm', '-enc', 'UTF-8', resolve(input), join(folder, 'page')];
    const { child } = await startProgram('writes', program, words, { reject: false, stdout: 'ignore' });
    const { failed, stderr, shortMessage } = await child;
    if (failed) throw new Error(stderr.split('\n').at(-1) || shortMessage);
    const pages = readPages(readFileSync(join(folder, 'page.xml'), 'utf8')).map(withoutBackground);
    const texts = pages.flatMap(({ lines }) => lines.map(textOf));
    if (!pages[0] || texts.length === 0) throw new SfluxError('failed', `${input} has no text`);
    if (texts.some((text) => FROM_THE_RIGHT.test(text)))
      throw new SfluxError('failed', 'text that runs from right to left cannot be reflowed');
    writeFileSync(output, wordFile(withoutMargins(pages), pages[0]));
    warn(
      'the paragraphs and tables were worked out from the places of the words; lines, backgrounds, drawn charts and form fields are left out',
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The scan of a page that went through OCR is such a picture. */
function withoutBackground(page: Page): Page {
  const most = page.lines.length > 0 ? BACKGROUND * page.width * page.height : Infinity;
  const pictures = page.pictures.filter(({ left, right, top, bottom }) => {
    const area = (right - left) * (bottom - top);
    return area > 0 && area < most;
  });
  return { ...page, pictures };
}
