import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';

const LETTER = 'Dear {{name}}, {{seats}} seats\n';
const OOXML = 'application/vnd.openxmlformats-officedocument';

const written = (type, content) => ({ type, make: (path) => writeFileSync(path, content) });
const letter = (type) => ({ type, make: (path) => execa('pandoc', ['-fcommonmark', '-o', path], { input: LETTER }) });

export default {
  'guests.csv': written('text/csv', 'name,seats\nAnn,3\nBob,1\n'),
  'guests.tsv': written('text/tab-separated-values', 'name\tseats\nAnn\t3\nBob\t1\n'),
  'names.csv': written('text/csv', 'name,n\nAnn van Lee,1\nBo,\n'),
  'form-letter.txt': written('text/plain', LETTER),
  'form-letter.docx': letter(`${OOXML}.wordprocessingml.document`),
  'form-letter.pptx': letter(`${OOXML}.presentationml.presentation`),
  'form-letter.odt': letter('application/vnd.oasis.opendocument.text'),
  lopsided: {
    type: 'inode/directory',
    make(path) {
      mkdirSync(join(path, 'deep/er'), { recursive: true });
      writeFileSync(join(path, 'deep/er/big'), randomBytes(200_000));
      writeFileSync(join(path, 'sm\nall'), 'x');
    },
  },
};
