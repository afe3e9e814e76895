import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { suggestionOf } from '../../src/cli/how/suggest-commands.js';
import { findWays, wayOf } from '../../src/dispatcher/search/match.js';
import { createContext } from '../../src/resolve/context.js';
import { createSearch } from '../../src/search/search.js';
import { shippedCatalog } from '../support/catalog.js';

// Every program counts as installed, so that the answers depend on the descriptors alone.
const context = { ...createContext(await shippedCatalog()), locate: () => ({ path: '', command: '' }), language: 'en' };
const search = createSearch(context);

// SFLUX_TEST_PHRASES=FILE tries other phrases.
const PHRASES = linesOf(process.env.SFLUX_TEST_PHRASES ?? 'phrases.txt');

/** Each line is `PHRASE => LABEL | LABEL ; FLAGS`, where the labels and the flags may be missing. */
function linesOf(list) {
  return readFileSync(resolve(import.meta.dirname, list), 'utf8')
    .match(/^[^#\n].*/gm)
    .map((line) => line.split(/ => | ; /));
}

/** Of a long list, every twentieth line is enough to notice a change for the worse. */
function sampleOf(list) {
  return linesOf(list).filter((_, at, all) => all.length < 150 || at % 20 === 0);
}

function matchesOf(phrase) {
  const [words, extension] = phrase.split(' @');
  const types = extension ? context.types.declaredFor(extension).slice(0, 1) : [];
  return {
    matches: search(words, types),
    wish: { words, files: types.map((type) => ({ path: `a.${extension}`, type })) },
  };
}

/** The suggestions, each worded only when it is asked for. */
function* answersTo(phrase, most = 3) {
  const { matches, wish } = matchesOf(phrase);
  for (const match of matches.slice(0, most))
    yield { ...suggestionOf(context.catalog, wayOf(context, match, wish)), sure: match.sure };
}

function isRight({ operation, command }, labels, flags = '') {
  const isNamed = (label) => operation === label || `${command} `.startsWith(`sflux ${label} `);
  return (
    labels.split(' | ').some(isNamed) && flags.split(/ (?=--)/).every((flag) => `${command} `.includes(`${flag} `))
  );
}

test('each everyday phrase finds its job among the first three', () => {
  const lost = PHRASES.filter(([phrase, labels]) => {
    for (const answer of answersTo(phrase)) if (isRight(answer, labels)) return false;
    return true;
  });
  expect(lost).toEqual([]);
});

test.each([
  ['within-reach.txt', 90],
  ['held-out-within-reach.txt', 85],
])('of %s, %i in 100 get a sure answer, with the right command and flags first', (list, least) => {
  const lines = sampleOf(list);
  const failed = lines.filter(([phrase, labels, flags]) => {
    const [first] = answersTo(phrase);
    return !first?.sure || !isRight(first, labels, flags);
  });
  expect(100 - (100 * failed.length) / lines.length, failed.join('\n')).toBeGreaterThanOrEqual(least);
});

test.each(['out-of-reach.txt', 'held-out-out-of-reach.txt'])('of %s, 85 in 100 get no sure answer', (list) => {
  const lines = sampleOf(list);
  const claimed = lines.filter(([phrase]) => matchesOf(phrase).matches[0]?.sure);
  expect(claimed.length / lines.length, claimed.join('\n')).toBeLessThanOrEqual(0.15);
});

test.each([
  ['sort by total', ['a.xlsx'], { operation: 'sort', files: ['a.xlsx'], values: { column: 'total' } }],
  [
    'combine in one pdf',
    ['a.docx', 'b.jpg', 'c.pdf'],
    { operation: 'merge', files: ['a.docx', 'b.jpg', 'c.pdf'], to: 'pdf' },
  ],
])('"%s" takes all of %j, which the run converts', (words, paths, request) => {
  const files = paths.map((path) => ({ path, type: context.types.declaredFor(path.split('.')[1])[0] }));
  expect(findWays(context, { words, files }, 1)).toMatchObject([{ sure: true, request }]);
});

test.each([
  'remove capital letters',
  'convert a voice note to text',
  'remove background from photo',
  'translate a document',
])('"%s" is a miss', (phrase) => {
  expect(search(phrase).filter(({ sure }) => sure)).toEqual([]);
});

test.each([
  ['rotate 270 degrees @jpg', 'sflux rotate --angle 270 a.jpg'],
  ['resize to 50% @png', 'sflux resize --width 50% a.png'],
  ['resize to 640x480 @jpg', 'sflux resize --width 640 --height 480 a.jpg'],
  ['flip vertically @jpg', 'sflux flip --direction vertical a.jpg'],
  ['resize @jpg', 'sflux resize --width 800 a.jpg'],
  ['rotate left @jpg', 'sflux rotate --angle -90 a.jpg'],
  ['slow motion @mp4', 'sflux speed --factor 0.5 a.mp4'],
  ['quieter @mp3', 'sflux volume --gain -6 a.mp3'],
  ['resize to 720p @mp4', 'sflux resize --height 720 a.mp4'],
  ['letter to a4 @pdf', 'sflux resize --paper a4 a.pdf'],
  ['change dpi to 600 @jpg', 'sflux dpi --dpi 600 a.jpg'],
  ['split by chapters @pdf', 'sflux split --bookmarks a.pdf'],
  ['turn iphone photo into jpeg @heic', 'sflux convert --to jpg a.heic'],
  ['get the text @docx', 'sflux convert --to txt a.docx'],
  ['video under 10mb', 'sflux compress --max-size 10mb FILE.mp4'],
  ['compress a video to 1gb', 'sflux compress --max-size 1gb FILE.mp4'],
  ['get a photo under 200 kb', 'sflux compress --max-size 200kb FILE.jpg'],
  ['password protect zip', 'sflux zip --password PASSWORD FIRST SECOND'],
  ['encrypt a file with a password', 'sflux encrypt FILE'],
  ['resize to 800 wide', 'sflux resize --width 800 FILE.jpg'],
  ['resize to 600px high', 'sflux resize --height 600 FILE.jpg'],
  ['rotate 90', 'sflux rotate --angle 90 FILE.jpg'],
  ['rotate a photo 45 degrees left', 'sflux rotate --angle -45 FILE.jpg'],
  ['resize every file in a folder', 'sflux resize --width 800 -r FOLDER'],
  ['convert all heic in a folder to jpg and delete the originals', 'sflux convert --to jpg -r --remove-input FOLDER'],
  ['compress all pdfs in a folder in place', 'sflux compress -r --in-place FOLDER'],
  ['watch a folder and ocr new scans', 'sflux ocr -r --watch FOLDER'],
  ['watch a folder', 'sflux convert --to pdf -r FOLDER --watch'],
  ['rename photos by date taken', "sflux rename --template '{date}-{n:3}.{ext}' FILE"],
  ['sort photos into folders by month', "sflux rename --template '{date:YYYY/MM}/{stem}.{ext}' FILE"],
  ['trim a video from 1:00 to 2:30', 'sflux trim --start 1:00 --end 2:30 FILE.mp4'],
  ['keep the first 30 seconds of a song', 'sflux trim --duration 30 FILE.mp3'],
  ['cut the first 10 seconds off a video', 'sflux cut --start 10 FILE.mp4'],
  ['split a video into 10 minute parts', 'sflux split --duration 10:00 FILE.mp4'],
  ['split a pdf every 5 pages', 'sflux split --size 5 FILE.pdf'],
  ['delete page 3 from a pdf', 'sflux delete --pages 3 FILE.pdf'],
  ['extract pages 2-5 from a pdf', 'sflux pages --pages 2-5 FILE.pdf'],
  ['remove the last page of a pdf', 'sflux delete --pages end FILE.pdf'],
  ['speed up a video 4x', 'sflux speed --factor 4 FILE.mp4'],
  ['loop a clip five times', 'sflux loop --times 5 FILE.mp4'],
  ['loop a song for an hour', 'sflux loop --duration 1:00:00 FILE.mp3'],
  ['make an mp3 10 db louder', 'sflux volume --gain 10 FILE.mp3'],
  ['brighten a photo by 30%', 'sflux brighten --percent 130 FILE.jpg'],
  ['crop a video to 16:9', 'sflux aspect --ratio 16:9 FILE.mp4'],
  ['cut a picture into 3x3 tiles', 'sflux tiles --columns 3 --rows 3 FILE.jpg'],
  ['passport photos 35x45', 'sflux passport --size 35x45 FILE.jpg'],
  ['sum amount by region in a csv', 'sflux sum --column amount --by region FILE.csv'],
  ['sort a csv by price descending', 'sflux sort --column price --reverse FILE.csv'],
  ['filter csv rows where amount is greater than 100', 'sflux filter --column amount --above 100 FILE.csv'],
  ['shift subtitles 2 seconds earlier', 'sflux shift --seconds -2 FILE.srt'],
  ['my camera clock was 2 hours off', 'sflux redate --shift 2:00:00 FILE.jpg'],
  ['split a file into 2gb pieces', 'sflux split --size 2gb FILE'],
  ['break a huge csv into files of 1000 rows', 'sflux split --rows 1000 FILE.csv'],
  ['change a video from 60fps to 30fps', 'sflux framerate --fps 30 FILE.mp4'],
  ['m4a to mp3 at 192 kbps', 'sflux audioConversion --bitrate 192 --to mp3 FILE.m4a'],
  ['take a screenshot of a video at 1:30', 'sflux thumbnail --time 1:30 FILE.mp4'],
  ['watermark a pdf with "TOP SECRET"', "sflux watermark --text 'TOP SECRET' FILE.pdf"],
  ['fade out a song over 5 seconds', 'sflux fade --in 0 --out 5 FILE.mp3'],
  ['make a gif of a video 480 wide at 10 fps', 'sflux gif --width 480 --fps 10 --to gif FILE.mp4'],
  ['two videos side by side', 'sflux montage --direction horizontal FIRST.mp4 SECOND.mp4'],
  ['find duplicate files', 'sflux duplicates -r FOLDER'],
  ['similar photos', 'sflux duplicates -r FOLDER --similar'],
  ['zip every file in a folder', 'sflux zip FIRST SECOND'],
  ['sort by total, largest first @csv', 'sflux sort --column total --reverse a.csv'],
  ['read the text of this document @docx', 'sflux convert --to txt a.docx'],
  ['split a flac album with its cue sheet', 'sflux split --cue FILE FILE.flac'],
  ['turn my slides into a pdf', 'sflux convert --to pdf FILE.pptx'],
  ['count the words @docx', 'sflux count a.docx'],
  ['sort my excel sheet by price', 'sflux sort --column price FILE.xlsx'],
  ['keep only the name and email columns of a csv', 'sflux select --columns name,email FILE.csv'],
  ['keep the rows where city is New York @csv', "sflux filter --column city --value 'New York' a.csv"],
  ['replace "a b" with "c" in a text file', "sflux replace --search 'a b' --replacement c FILE.txt"],
  ['pages 1, 3 and 5 only @pdf', 'sflux pages --pages 1,3,5 a.pdf'],
  ['get this 900mb video down to 100mb', 'sflux compress --max-size 100mb FILE.mp4'],
  ['slow a song down to 75%', 'sflux speed --factor 0.75 FILE.mp3'],
  ['resize 3 photos', 'sflux resize --width 800 FILE.jpg'],
  ['unzip', 'sflux unzip FILE.zip'],
  ['word to pdf', 'sflux convert --to pdf FILE.docx'],
])('the first command for "%s" is %s', (phrase, command) => {
  const [first] = answersTo(phrase);
  expect(first).toMatchObject({ command, sure: true });
});

test('a command is offered once', () => {
  const requests = findWays(context, { words: 'word to pdf', files: [] }, 5).map(({ request }) => request);
  expect(requests.filter((one) => one?.operation === 'convert' && one.to === 'pdf')).toHaveLength(1);
});

test('nothing is offered that cannot take the file', () => {
  expect([...answersTo('extract @rar', 20)].map(({ operation }) => operation)).not.toContain('audioExtraction');
});

test.each(['xyzzy', 'how do I', '?!'])('"%s" finds nothing', (words) => {
  expect(search(words)).toEqual([]);
});
