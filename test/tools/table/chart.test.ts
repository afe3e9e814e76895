import { expect, test } from 'vitest';
import { scriptOf } from '../../../src/tools/table/chart/script.js';
import { seriesOf } from '../../../src/tools/table/chart/series.js';
import { openDelimited } from '../../../src/tools/table/contents.js';
import { sandbox } from '../../support/sandbox.js';

const series = (text, values) => seriesOf(openDelimited(sandbox().write('t.csv', text), {}), values);
const rows = (text, values) => series(text, values).points.map(({ x, values }) => [x, ...values]);

test('bars add up the rows of one label, and leave out the columns of text', () => {
  expect(rows('what;note;cost\na;x;1.200,5\nb;y;\na;z;2\n', { style: 'bar' })).toEqual([
    [0, 1202.5],
    [1, Number.NaN],
  ]);
});

test('a line runs in the order of its dates, with the time between them', () => {
  expect(rows('day,n\n13/01/1970,2\n02/01/1970,1\n', { style: 'line' })).toEqual([
    [86_400, 1],
    [12 * 86_400, 2],
  ]);
});

test.each([
  ['a,b\nx,y\n', 'bar', /no column beside the labels/],
  ['a,b,c\nx,1,2\n', 'pie', /choose among b, c/],
  ['a,b\nx,-1\ny,2\n', 'pie', /only show numbers above 0/],
])('%j makes no %s chart', (text, style, reason) => {
  expect(() => scriptOf(series(text, { style }), { style, picture: 'a.png', width: 400 })).toThrow(reason);
});
