import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { choice, flag, integer, type Option, optional, text, withDefault } from '../../options/options.js';
import { command, printFacts, runProgram, type Task } from '../program.js';
import { gathered } from '../text/chunks.js';
import { scriptOf } from './chart/script.js';
import { STYLES, seriesOf } from './chart/series.js';
import { columnOf } from './columns.js';
import { INPUT_TYPES, openContents, openDelimited, type Reading, textGridOf } from './contents.js';
import { convert, OUTPUT_TYPES } from './convert.js';
import type { Table } from './csv/table.js';
import { delimitedText, plainDialect } from './csv/write.js';
import { join, stack } from './edits/combine.js';
import { differences } from './edits/differences.js';
import {
  chooseColumns,
  dropColumns,
  renameColumns,
  save,
  shuffled,
  split,
  splitByColumn,
  transposed,
  uniqueLines,
} from './edits/edits.js';
import { filterRows } from './edits/filter.js';
import { separateColumn, uniteColumns } from './edits/reshape-columns.js';
import { sortedLines } from './edits/sort.js';
import { sums } from './edits/sums.js';
import { factsOf, watched } from './facts.js';
import { fingerprintsOf } from './fingerprints.js';
import { NumberSurvey } from './number-survey.js';
import { frequencies, summary, view } from './reports.js';

const reading = {
  type: detected(choice(...INPUT_TYPES)),
  from: optional(text('ENCODING')),
  separator: detected(choice('comma', 'semicolon', 'pipe', 'tab')),
  'header-row': optional(integer(0)),
};
const decimal = detected(choice('point', 'comma'));
const column = text('NAME');
const columns = text('NAME,...');
const delimiter = withDefault(text('TEXT'), ' ');
const [words, bound] = [optional(text('TEXT')), optional(text('NUMBER|DATE'))];

void runProgram({
  name: 'sflux-table',
  commands: {
    convert: command({
      summary: 'Save a table or other data as another type; with --pdftotext, the tables of a PDF',
      options: {
        to: choice(...OUTPUT_TYPES),
        strings: flag,
        decimal,
        pdftotext: optional(text('PROGRAM')),
        ...reading,
      },
      run: ({ inputs, output }, values) => convert(inputs[0], values, output),
    }),
    sort: command({
      summary: 'Order the rows by one column',
      options: { column, numeric: flag, reverse: flag, decimal, ...reading },
      run(task, values) {
        const [table] = tablesOf(task, values);
        save(table, task.output, sortedLines(table, values));
      },
    }),
    columns: command({
      summary: 'Keep some columns, in the order given',
      options: { columns, ...reading },
      run: (task, values) => save(chooseColumns(tablesOf(task, values)[0], values.columns), task.output),
    }),
    drop: command({
      summary: 'Keep all but some columns',
      options: { columns, ...reading },
      run: (task, values) => save(dropColumns(tablesOf(task, values)[0], values.columns), task.output),
    }),
    relabel: command({
      summary: 'Give columns other headings',
      options: { column: columns, heading: columns, ...reading },
      run: (task, values) => save(renameColumns(tablesOf(task, values)[0], values.column, values.heading), task.output),
    }),
    separate: command({
      summary: 'Cut a column into several',
      options: { column, delimiter, heading: optional(columns), ...reading },
      run: (task, values) => save(separateColumn(tablesOf(task, values)[0], values), task.output),
    }),
    unite: command({
      summary: 'Make one column of several',
      options: { column: columns, delimiter, heading: optional(column), ...reading },
      run: (task, values) => save(uniteColumns(tablesOf(task, values)[0], values), task.output),
    }),
    transpose: command({
      summary: 'Turn rows into columns',
      options: reading,
      run: (task, values) => save(transposed(tablesOf(task, values)[0]), task.output),
    }),
    shuffle: command({
      summary: 'Put the rows in random order; --rows keeps only so many',
      options: { rows: optional(integer(1)), ...reading },
      run: (task, values) => save(shuffled(tablesOf(task, values)[0], values.rows), task.output),
    }),
    filter: command({
      summary: 'Keep the rows in which a column has a value, or one within bounds',
      options: {
        ...{ column, value: words, except: words, contains: words, above: bound, below: bound, min: bound, max: bound },
        ...{ decimal, 'date-order': detected(choice('day', 'month')), ...reading },
      },
      run: (task, values) => save(filterRows(tablesOf(task, values)[0], values), task.output),
    }),
    unique: command({
      summary: 'Keep the first of the rows that are the same, in every column or in some',
      options: { column: optional(columns), ...reading },
      run(task, values) {
        const [table] = tablesOf(task, values);
        save(table, task.output, uniqueLines(table, values.column));
      },
    }),
    split: command({
      summary:
        'Cut a table into OUTPUT-1.csv, OUTPUT-2.csv and so on, or into a file beside OUTPUT for each value of a column',
      options: { rows: withDefault(integer(1), 1000), column: optional(column), ...reading },
      run(task, values) {
        const [[table], extension] = [tablesOf(task, values), extname(task.inputs[0]) || '.csv'];
        if (values.column === undefined) split(table, values.rows, task.output, extension);
        else splitByColumn(table, values.column, dirname(task.output), extension);
      },
    }),
    sum: command({
      summary: 'Print the sums of columns, for the whole table or for each group',
      form: 'report',
      options: { column: columns, by: optional(columns), across: optional(column), decimal, ...reading },
      run: (task, values) => printTable(sums(tablesOf(task, values)[0], values)),
    }),
    compare: command({
      summary: 'Print the rows that differ between two tables; the output must be -',
      form: 'group',
      options: { column: optional(columns), ...reading },
      run: (task, values) => printTable(differences(tablesOf(task, values), values.column)),
    }),
    stack: command({
      summary: 'Put the rows of tables under one header',
      form: 'group',
      options: reading,
      run: (task, values) => save(stack(tablesOf(task, values)), task.output),
    }),
    join: command({
      summary: 'Add the columns of other tables to the rows of the first that have the same key',
      form: 'group',
      options: { column, 'other-column': optional(column), keep: choice('first', 'matching', 'all'), ...reading },
      run: (task, values) => save(join(tablesOf(task, values), values), task.output),
    }),
    chart: command({
      summary: 'Write the script with which gnuplot draws the table into a PNG, SVG or PDF picture',
      options: {
        ...{ picture: text('FILE'), style: choice(...STYLES), width: withDefault(integer(300), 1200), title: words },
        ...{ column: optional(columns), by: optional(column), decimal, ...reading },
      },
      run: (task, values) => writeFileSync(task.output, scriptOf(seriesOf(tablesOf(task, values)[0], values), values)),
    }),
    view: command({
      summary: 'Print the rows in aligned columns',
      form: 'report',
      options: reading,
      run: async ({ inputs }, values) => print(view(textGridOf(await openContents(inputs[0], values)))),
    }),
    summary: command({
      summary: 'Print the type, range, mean and sum of each column',
      form: 'report',
      options: { decimal, ...reading },
      async run({ inputs }, values) {
        const contents = await openContents(inputs[0], values);
        const grid = textGridOf(contents);
        const delimiter = 'table' in contents ? contents.table.dialect.delimiter : ',';
        await print(summary(grid, new NumberSurvey(grid, delimiter, values.decimal)));
      },
    }),
    frequency: command({
      summary: 'Print how often each value of a column occurs',
      form: 'report',
      options: { column, ...reading },
      run(task, values) {
        const [table] = tablesOf(task, values);
        return print(frequencies(table, columnOf(table, values.column)));
      },
    }),
    fingerprint: command({
      summary: 'Print a digest of each column as a line of JSON',
      form: 'report',
      options: reading,
      run: ({ inputs }, values) => printFacts(() => fingerprintsOf(inputs[0], values)),
    }),
  },
  inspect: factsOf,
  notes: `The type, encoding, separator, header row and decimal mark of an input are detected unless they are given.
--header-row=0 reads a table that has no header. Results are UTF-8.`,
});

/** A choice that has no default. */
function detected<T>(option: Option<T>): Option<T | undefined> {
  return { ...option, fallback: undefined };
}

function tablesOf({ inputs: [first, ...others] }: Task, values: Reading): [Table, ...Table[]] {
  const open = (path: string): Table => watched(path, openDelimited(path, values, others.length > 0));
  return [open(first), ...others.map(open)];
}

async function print(lines: Iterable<string>): Promise<void> {
  for (const piece of gathered(lines)) if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
}

function printTable(table: Table): Promise<void> {
  return print(delimitedText(table, plainDialect(table.dialect.delimiter)));
}
