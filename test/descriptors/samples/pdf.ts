import { createHash } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { execa } from 'execa';
import { COLORS, UPRIGHT } from '../measure/image.js';

export const BOOKLET = ['Page one', 'Page two', 'Page three'];
export const NUMBERED = Array.from({ length: 12 }, (_, at) => `Sheet ${at + 1}`);
export const PASSWORD = 'sésame $(id) "--x"';

const SCAN_SIDE = 600;

/** Pages of 288 x 144 points, each drawn by one of `contents`. Objects 1 to 4 are fixed; `extras` start at 5. */
function pdfOf(contents, { extras = [], catalog = '', page = '', resources = '' } = {}) {
  const first = 5 + extras.length;
  const kids = contents.map((_, at) => `${first + 2 * at} 0 R`).join(' ');
  const objects = [
    `<< /Type /Catalog /Pages 2 0 R ${catalog} >>`,
    `<< /Type /Pages /Kids [${kids}] /Count ${contents.length} >>`,
    '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>',
    '<< /Title (A sample) >>',
    ...extras,
    ...contents.flatMap((content, at) => [
      `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 288 144] /Contents ${first + 2 * at + 1} 0 R ${page}
        /Resources << /Font << /F 3 0 R >> ${resources} >> >>`,
      stream('', content),
    ]),
  ];
  let body = '%PDF-1.4\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [at, object] of objects.entries()) {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${at + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R /Info 4 0 R >>`;
  return Buffer.from(`${body}${table}${trailer}\nstartxref\n${body.length}\n%%EOF\n`, 'latin1');
}

const stream = (entries, data) => `<< ${entries} /Length ${data.length} >>\nstream\n${data}\nendstream`;
const text = (words, x = 10, y = 124) => `0 g BT /F 14 Tf ${x} ${y} Td (${words}) Tj ET\n`;
const noise = (outputLength) => createHash('shake128', { outputLength }).digest();
const rgb = (name) => COLORS[name].map((value) => (value / 255).toFixed(3)).join(' ');
const corner = (at) => `${(at % 2) * 144} ${at < 2 ? 72 : 0} 144 72`;
const quadrants = UPRIGHT.map((name, at) => `${rgb(name)} rg ${corner(at)} re f\n`).join('');
const booklet = (options) =>
  pdfOf(
    BOOKLET.map((words) => quadrants + text(words)),
    options,
  );

function withPicture(width, height, filter, data, words) {
  const entries = `/Subtype /Image /Width ${width} /Height ${height} /ColorSpace /DeviceRGB /BitsPerComponent 8`;
  return pdfOf([`q 100 0 0 100 10 10 cm /P Do Q ${text(words)}`], {
    extras: [stream(`${entries} ${filter}`, data.toString('latin1'))],
    resources: '/XObject << /P 5 0 R >>',
  });
}

const postscript = (words) => `/Helvetica findfont 14 scalefont setfont 0 setgray 10 124 moveto (${words}) show\n`;
const written = (make, type = 'application/pdf') => ({
  type,
  make: async (path, sample) => writeFile(path, await make(sample)),
});

export default {
  // The quadrants on each page, under a line of BOOKLET.
  'booklet.pdf': written(() => booklet()),
  'turned.pdf': written(() => booklet({ page: '/Rotate 90' })),
  'numbered.pdf': written(() => pdfOf(NUMBERED.map((words) => text(words)))),
  'leaflet.pdf': written(() => pdfOf([quadrants + text('Caffè')])),
  'stamp.pdf': written(() => pdfOf([`1 g ${corner(3)} re f ${text('Draft', 150, 4)}`])),
  'columns.pdf': written(() => pdfOf([text('Tea') + text('3', 200) + text('Cake', 10, 108) + text('4', 200, 108)])),
  'illustrated.pdf': written(async (sample) =>
    withPicture(96, 64, '/Filter /DCTDecode', await readFile(await sample('photo.jpg')), 'Figure'),
  ),
  // Noise at 432 dpi, stored without loss.
  'heavy.pdf': written(() => withPicture(SCAN_SIDE, SCAN_SIDE, '', noise(3 * SCAN_SIDE ** 2), 'Heavy')),
  'wordy.pdf': written(() => pdfOf([quadrants.repeat(200) + text('Wordy')])),
  'linked.pdf': written(() =>
    pdfOf([text('Link')], {
      page: '/Annots [<< /Subtype /Link /Rect [10 120 60 140] /A << /S /URI /URI (urn:example:target) >> >>]',
    }),
  ),
  'form.pdf': written(() =>
    pdfOf([text('Name')], {
      extras: ['<< /Subtype /Widget /FT /Tx /T (name) /V (Filled) /F 4 /Rect [10 60 200 90] /DA (/F 12 Tf 0 g) >>'],
      page: '/Annots [5 0 R]',
      catalog: '/AcroForm << /Fields [5 0 R] /NeedAppearances true /DR << /Font << /F 3 0 R >> >> >>',
    }),
  ),
  // The booklet, with a table of objects that cannot be found.
  'damaged.pdf': written(() =>
    Buffer.from(
      booklet()
        .toString('latin1')
        .replace(/startxref\n\d+/, 'startxref\n7'),
    ),
  ),
  'locked.pdf': {
    type: 'application/pdf',
    make: async (path, sample) =>
      execa('qpdf', ['--encrypt', PASSWORD, PASSWORD, '256', '--', await sample('booklet.pdf'), path]),
  },
  'booklet.ps': written(
    () => `%!PS-Adobe-3.0\n${BOOKLET.map((words) => `${postscript(words)}showpage\n`).join('')}`,
    'application/postscript',
  ),
  'leaflet.eps': written(() => {
    const boxes = UPRIGHT.map((name, at) => `${rgb(name)} setrgbcolor ${corner(at)} rectfill\n`).join('');
    return `%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 288 144\n${boxes}${postscript('Figure')}`;
  }, 'image/x-eps'),
};
