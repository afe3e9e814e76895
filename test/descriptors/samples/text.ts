import { writeFile } from 'node:fs/promises';

const saved = (type, content) => ({ type, make: (path) => writeFile(path, content) });

export default {
  'letter.txt': saved('text/plain', 'Dear Ada,\nthe caffè is ready.\n'),
  'postscript-note.txt': saved('text/plain', 'P.S. No newline follows'),
  'letter-western.txt': saved('text/plain', Buffer.from('Dear Ada,\r\nthe caffè is ready.\r\n', 'latin1')),
  'prices-utf16.csv': saved('text/csv', Buffer.from('\ufeffitem,price\r\ncaffè,1.20\r\n', 'utf16le')),
};
