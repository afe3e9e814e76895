import { describe, expect, test } from 'vitest';
import { gives } from './data-cases.js';
import { testApplication } from './harness.js';
import { treeOf } from './measure/archive.js';
import { expectRefusal } from './refusal.js';
import { conversion, tableCases, tableRefusals } from './table-cases.js';

const converts = (title, input, to, wanted, rest = {}) =>
  gives('dataConversion', title, input, wanted, { to, ...rest });
const JSONL = 'application/jsonl';

testApplication('sflux-table', {
  needs: [],
  cases: [
    ...tableCases,
    gives(
      'factInspection',
      'counts the rows below a title',
      'titled.csv',
      '{"rows":2,"columns":2,"filledRows":4,"delimiter":";","irregular":true}\n',
    ),
    gives('factInspection', 'counts the records of a list', 'orders-bom.json', '{"rows":2}\n'),
    converts('leaves a title out, and says so', 'titled.csv', JSONL, /^\{"item": "b", "Price ": 2\}\n/, {
      warns: /title above the header is left out: "Sales, 2024"/,
    }),
    converts(
      'resolves YAML’s aliases',
      'settings.yaml',
      JSONL,
      /"next": \{"zip": "00184", "ratio": 1.10, "on": "no"\}/,
    ),
    converts(
      'keeps TOML’s dates and numbers',
      'settings.toml',
      'application/yaml',
      'day: "1979-05-27"\nlimits:\n  most: 9007199254740993\n  ratio: 2.0\n',
    ),
    converts('reads a Markdown table', 'prices.md', 'application/toml', '[[rows]]\nitem = "a|b"\nprice = 1.5\n'),
    converts(
      'gives each contact a row',
      'friends.vcf',
      'text/csv',
      'Name,Phone (cell),Note,Phone (cell) 2\nAda Rossi,+39 06,"one, two",\nZoë,007,,008\n',
    ),
    {
      operation: 'dataConversion',
      title: 'types the numbers of a sheet',
      inputs: ['totals.csv'],
      to: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
      async check({ output, box }) {
        const { stdout } = await box.exec('unzip', ['-p', output, 'xl/worksheets/sheet1.xml']);
        expect(stdout.match(/(?<=<v>)[^<]+/g)).toEqual(['1200', '950', '12.5']);
      },
    },
    gives(
      'tableSort',
      'keeps the byte order mark, the sep= line, the title and the line ends',
      'titled.csv',
      '\ufeffsep=;\r\nSales, 2024;\r\n;\r\nitem;Price \r\na;1\r\nb;2\r\n',
      { values: { column: 'price', numeric: true } },
    ),
    gives('tableSort', 'reads the encoding that it is told', 'cyrillic.csv', 'name\nИя\nЯн\n', {
      values: { column: 'name', from: 'windows-1251' },
    }),
    gives(
      'tableConcatenation',
      'takes tables that differ in their separator',
      ['totals.csv', 'years.csv'],
      /^item;total;1;2024;3\n/,
    ),
    gives(
      'tableJoin',
      'keeps the rows of the first table',
      ['totals.csv', 'stock.csv'],
      'item;total;size, cm\na;1.200;007\nb;950;1,5\nb;950;1,5\nb;950;1,25\nc;12,5;\n',
      { values: { column: 'item', otherColumn: 'then' } },
    ),
    gives('tableSum', 'adds up in the table’s notation', 'totals.csv', 'total\n"2162,5"\n', {
      values: { column: 'total' },
    }),
    gives(
      'tableTransposition',
      'makes the header the first column',
      'totals.csv',
      'item;a;b;c\ntotal;1.200;950;12,5\n',
    ),
    gives('tableSum', 'makes a pivot table', 'totals.csv', 'a;b;c\n1200;950;12,5\n', {
      values: { column: 'total', across: 'item' },
    }),
    gives('tableUniqueRows', 'compares only one column', 'stock.csv', 'then;size, cm\nb;1,5\na;007\nc;\n', {
      values: { column: 'then' },
    }),
    gives(
      'tableShuffle',
      'keeps every row once, below the header',
      'totals.csv',
      /^item;total\n(?=.*a;)(?=.*b;)(?=.*c;)([^\n]+\n){3}$/s,
    ),
    gives('tableShuffle', 'picks two different rows', 'totals.csv', /^item;total\n([abc]);.*\n(?!\1)[abc];.*\n$/, {
      values: { lines: 2 },
    }),
    gives('tableColumnRenaming', 'changes only the headings', 'totals.csv', /^sum;name\na;1.200\n/, {
      values: { column: 'item,2', heading: 'sum,name' },
    }),
    gives('tableColumns', 'drops a column', 'totals.csv', 'total\n1.200\n950\n"12,5"\n', {
      values: { except: 'item' },
    }),
    gives('tableFilter', 'compares numbers', 'totals.csv', 'item;total\na;1.200\n', {
      values: { column: 'total', above: 950 },
    }),
    gives(
      'tableComparison',
      'matches columns by name',
      ['stock-more.csv', 'stock.csv'],
      /^change;colour;then;size, cm\nremoved;red;d;\nadded;;b;1,5\n/,
    ),
    {
      operation: 'tableSplit',
      title: 'gives each value a file',
      inputs: ['totals.csv'],
      values: { column: 'item' },
      check: ({ output }) => expect(treeOf(output)).toMatchObject({ 'b.csv': 'item;total\nb;950\n' }),
    },
    {
      operation: 'tableSplit',
      title: 'gives each part the header',
      inputs: ['totals.csv'],
      values: { rows: 2 },
      check: ({ output }) =>
        expect(treeOf(output)).toEqual({
          'totals-1.csv': 'item;total\na;1.200\nb;950\n',
          'totals-2.csv': 'item;total\nc;12,5\n',
        }),
    },
    gives(
      'tableColumnSeparation',
      'leaves the rest to the last heading',
      'names.csv',
      'first,last,n\nAnn,van Lee,1\nBo,,\n',
      {
        values: { column: 'name', heading: 'first,last' },
      },
    ),
    gives('tableColumnUnion', 'adds nothing for an empty cell', 'names.csv', 'n-name\n1-Ann van Lee\nBo\n', {
      values: { column: 'n,name', delimiter: '-' },
    }),
  ],
});

describe('sflux-table refuses', () => {
  test.each([...tableRefusals, conversion('cut.json', /ends in the middle/)])('%s', (_, refusal) =>
    expectRefusal('sflux-table', refusal),
  );
});
