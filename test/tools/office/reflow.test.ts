import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { withoutMargins } from '../../../src/tools/office/reflow/margins.js';
import { readPages } from '../../../src/tools/office/reflow/pages.js';
import { wordFile } from '../../../src/tools/office/reflow/word-file.js';
import { lacks } from '../../support/programs.js';
import { sandbox } from '../../support/sandbox.js';

const FONTS = '<fontspec id="0" size="20" family="Times"/><fontspec id="1" size="32" family="Times"/>';
/** As pdftohtml prints it. A letter is 10 wide, and a full line has 40. */
const text = (top, words, left = 100, font = 0) =>
  `<text top="${top}" left="${left}" width="${10 * words.length}" height="22" font="${font}">${words}</text>`;
const FULL = ['This line is as long as any line is here', 'and this is just as long, but it is bro-'];

function reflowed(...contents) {
  const pages = readPages(
    contents.map((page) => `<page width="600" height="800">${FONTS}${page.join('')}</page>`).join(''),
  );
  return wordFile(withoutMargins(pages), pages[0]);
}

async function markdown(...contents) {
  const box = sandbox();
  box.write('a.docx', reflowed(...contents));
  return (await box.exec('pandoc', ['--wrap=none', '-tgfm', 'a.docx'])).stdout.replace(/ +/g, ' ').split('\n\n');
}

describe.skipIf(lacks('pandoc'))('the lines of a PDF', () => {
  test('become headings and paragraphs, also across a page, and short lines stay apart', async () => {
    const first = [
      text(100, 'Title', 100, 1),
      text(150, 'Ann Lee'),
      text(174, 'York'),
      text(640, FULL[0]),
      text(664, FULL[1]),
    ];
    expect(await markdown(first, [text(100, 'ken, and stays broken.')])).toEqual([
      ...['# Title', 'Ann Lee', 'York'],
      `${FULL[0]} and this is just as long, but it is broken, and stays broken.`,
    ]);
  });

  test('become a list, wherever its bullets were drawn', async () => {
    const page = [text(100, FULL[0]), text(150, 'one', 130), text(174, 'two', 130), text(150, '•'), text(174, '•')];
    expect(await markdown(page)).toEqual([FULL[0], '- one', '- two']);
  });

  test('become a table, with its empty cells, wrapped cells and cells that touch', async () => {
    const page = [
      ...[text(100, 'Tea'), text(100, 'green', 170), text(124, 'leaves', 170), text(100, '3', 400)],
      ...[text(160, 'Cake'), text(160, '4', 400), text(196, 'Melons ripe'), text(196, '5', 400)],
    ];
    expect((await markdown(page))[0].split('\n').slice(2)).toEqual([
      '| Tea | green leaves | 3 |',
      '| Cake | | 4 |',
      '| Melons | ripe | 5 |',
    ]);
  });
});

test('what every page has at its foot becomes a footer that counts the pages', () => {
  const parts = unzipSync(reflowed(...[1, 2].map((page) => [text(100, FULL[0]), text(760, `Page ${page} of 2`)])));
  expect(strFromU8(parts['word/document.xml'])).not.toContain('Page ');
  expect(strFromU8(parts['word/footer.xml'])).toMatch(/>Page <.*w:instr="PAGE".*>1<.*> of 2</);
});
