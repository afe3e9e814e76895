import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { gives } from './data-cases.js';
import { testApplication } from './harness.js';
import { expectRefusal, sandboxWith } from './refusal.js';
import { delimited, PEOPLE } from './samples/data.js';

const TSV = 'text/tab-separated-values';
const HEADER = 'then;size, cm\n';

const toJson = (title, input, wanted, values = {}) => ({
  operation: 'dataConversion',
  title,
  inputs: [input],
  to: 'application/json',
  values,
  check: ({ output }) => expect(JSON.parse(readFileSync(output, 'utf8'))).toEqual(wanted),
});
const stock = (operation, title, values, rows) => gives(operation, title, 'stock.csv', HEADER + rows, { values });

testApplication('miller', {
  needs: ['mlr'],
  // Miller would obey this file.
  prepare: (box) => box.write('../home/.mlrrc', '--quote-all\n'),
  cases: [
    ...['people.csv', 'people-excel.csv', 'people-latin1.csv', 'people.tsv', 'people-utf16.tsv'].map((input) =>
      toJson(
        `makes numbers only of the plain ones in ${input}`,
        input,
        PEOPLE.map((one) => ({ ...one, score: Number(one.score) })),
      ),
    ),
    toJson('makes only strings when told to', 'people.csv', PEOPLE, { strings: true }),
    toJson('gathers lines into an array', 'orders.jsonl', [
      expect.objectContaining({ buyer: { name: 'Zoë', zip: '00184' } }),
      { id: 2, tags: ['a', 'b'], paid: null },
    ]),
    gives('dataConversion', 'keeps a number as it is written', 'people.csv', /^\{.*\n\{.*"score": 9.50,.*\n\{.*\n$/, {
      to: 'application/jsonl',
    }),
    gives('dataConversion', 'keeps every cell in TSV', 'people-excel.csv', delimited(PEOPLE, '\t'), { to: TSV }),
    gives('dataConversion', 'writes the separator asked for', 'people.tsv', delimited(PEOPLE, ';'), {
      to: 'text/csv',
      values: { separator: 'semicolon' },
    }),
    gives(
      'dataConversion',
      'gives nested and missing keys their columns',
      'orders-bom.json',
      'id,buyer.name,buyer.zip,paid,tags.1,tags.2\n1,Zoë,00184,true,,\n2,,,,a,b\n',
      { to: 'text/csv' },
    ),
    gives(
      'dataConversion',
      'types only plain numbers in a sheet',
      'people.csv',
      /<text:p>00184<.*office:value="9.50"/s,
      {
        to: 'application/vnd.oasis.opendocument.spreadsheet-flat-xml',
      },
    ),
    gives(
      'dataConversion',
      'keeps cells from being read as Markdown',
      'marks.csv',
      '| a | a |\n|---|---|\n| 007 | 10.50 |\n| \\*x\\|y\\* | C\\:\\\\t<br>z |\n',
      { to: 'text/markdown' },
    ),
    gives('tableView', 'aligns the columns', 'stock.csv', /^\| then \| size, cm \|\n.*\n\| b {4}\| 1,5 {6}\|$/m),
    gives('tableSummary', 'gives the mean and the range', 'orders.json', /\b1\.5\b/),
    gives('tableFrequency', 'puts the commonest first', 'stock.csv', /^value +count\nb +3\na +1\nc +1\n$/, {
      values: { column: 'then' },
    }),
    stock(
      'tableSort',
      'takes a column whose name is a word of Miller’s',
      { column: 'then', reverse: true },
      'c;\nb;1,5\nb;1,5\nb;1,25\na;007\n',
    ),
    stock(
      'tableSort',
      'reads decimal commas and leading zeros',
      { column: 'size, cm', numeric: true },
      'b;1,25\nb;1,5\nb;1,5\na;007\nc;\n',
    ),
    gives('tableSort', 'ignores case', 'people.tsv', delimited([PEOPLE[1], PEOPLE[2], PEOPLE[0]], '\t'), {
      values: { column: 'name' },
    }),
    gives(
      'tableColumns',
      'keeps the columns in the order given',
      'people.csv',
      delimited(PEOPLE.map(({ zip, name }) => ({ zip, name }))),
      { values: { columns: 'zip,name' } },
    ),
    gives('tableFilter', 'takes a value as text', 'people.csv', delimited([PEOPLE[0]]), {
      values: { column: 'name', value: PEOPLE[0].name },
    }),
    stock('tableFilter', 'finds empty cells', { column: 'size, cm', value: '' }, 'c;\n'),
    stock('tableUniqueRows', 'keeps the first of each', {}, 'b;1,5\na;007\nc;\nb;1,25\n'),
    gives(
      'tableConcatenation',
      'matches columns by name',
      ['stock-more.csv', 'stock.csv'],
      /^colour;then;size, cm\nred;d;\n;b;1,5\n(;.*\n){4}$/,
    ),
  ],
});

test.skipIf(lacks('mlr'))('miller warns of a heading that it renames, and only then', async () => {
  const box = await sandboxWith('marks.csv');
  box.write('fine.csv', 'a,a_2\n1,2\n');
  const { stderr, exitCode } = await box.sflux(['run', 'tableUniqueRows', 'marks.csv', 'fine.csv']);
  expect(exitCode).toBe(0);
  expect(stderr).toMatch(/warning: marks.csv.*renamed: a_2/s);
  expect(stderr).not.toMatch(/fine/);
});

describe.skipIf(lacks('mlr'))('miller refuses', () => {
  const conversion = (input, says) => [input, { operation: 'dataConversion', inputs: [input], to: 'jsonl', says }];
  test.each([
    conversion('long-row.csv', /more cells than headings in row 2 of long-row.csv/),
    conversion('open-quote.csv', /quote is not closed/),
    conversion('open-quote.tsv', /quote is not closed/),
    conversion('old-mac.csv', /CR alone/),
    conversion('control.csv', /control character/),
    conversion('cut.json', /miller exited/),
    [
      'an unknown column',
      {
        operation: 'tableColumns',
        inputs: ['people.csv'],
        values: { columns: 'zip,age' },
        says: /called age; there are: name, zip/,
      },
    ],
    [
      'a filter that leaves no row',
      { operation: 'tableFilter', inputs: ['people.csv'], values: { column: 'zip', value: 9 }, says: /no row has/ },
    ],
    [
      'to sort words as numbers',
      {
        operation: 'tableSort',
        inputs: ['people.csv'],
        values: { column: 'name', numeric: true },
        says: /not a number: Zoë/,
      },
    ],
    [
      'to stack tables with different separators',
      { operation: 'tableConcatenation', inputs: ['stock.csv', 'long-row.csv'], says: /divided by/ },
    ],
  ])('%s', (_, refusal) => expectRefusal('miller', refusal));
});
