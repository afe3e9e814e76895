import { extname } from 'node:path';
import { SfluxError } from '../../../system/error.js';
import { widthOf } from '../../../system/text-width.js';
import type { Charting, Series } from './series.js';

export interface Drawing extends Pick<Charting, 'style'> {
  readonly picture: string;
  readonly width: number;
  readonly title?: string | undefined;
}

/** The first seven are Okabe and Ito's, which the colour-blind can tell apart. */
const COLORS = '0072b2 e69f00 009e73 d55e00 56b4e9 cc79a7 f0e442 777777 332288 882255 999933 bbbbbb'.split(' ');
const MOST = { bars: 200, labels: 40, letters: 36 };
/** About so many letters fit along the bottom. */
const LETTERS_ACROSS = 90;
const DAY = 86_400;

/** A script for gnuplot. Its letters and lines grow with the width, so a chart looks the same at any size. */
export function scriptOf(series: Series, { style, picture, width, title }: Drawing): string {
  const lines = [
    'set encoding utf8',
    `set terminal ${terminalFor(picture, width)} noenhanced background "white"`,
    `set output ${quoted(picture)}`,
    ...(title ? [`set title ${quoted(title)} font "sans,16"`] : []),
    ...COLORS.map((color, at) => `set linetype ${at + 1} linecolor rgb "#${color}" pointtype 7`),
    `set linetype cycle ${COLORS.length}`,
    ...(style === 'pie' ? pie(series) : [...axes(series, style), ...plot(series, style)]),
  ];
  return `${lines.join('\n')}\n`;
}

function terminalFor(picture: string, width: number): string {
  const [size, scale] = [`size ${width},${Math.round((width * 5) / 8)}`, width / 1000];
  const type = extname(picture).toLowerCase();
  if (type === '.pdf') return 'pdfcairo size 10,6.25 font "sans,12" fontscale 0.7';
  if (type === '.svg') return `svg ${size} font "sans-serif,12" fontscale ${1.3 * scale} linewidth ${scale}`;
  return `pngcairo ${size} font "sans,12" fontscale ${scale} linewidth ${scale} pointscale ${scale}`;
}

function axes({ axis, axisName, names, points }: Series, style: Drawing['style']): string[] {
  const known = points.flatMap(({ values }) => values).filter((value) => !Number.isNaN(value));
  const [least, most] = [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
  // A bar's length must be its value, and gnuplot complains of a range that is one number.
  const fromZero = style === 'bar' || least === most;
  const range = !fromZero ? '*:*' : `${least < 0 ? '*' : 0}:${most > 0 ? '*' : least < 0 ? 0 : 1}`;
  const ends = least === most && least !== 0 ? `${Math.min(0, 1.2 * least)}:${Math.max(0, 1.2 * most)}` : range;
  return [
    'set border 3 linecolor rgb "#555555"',
    'set tics nomirror out textcolor rgb "black"',
    'set grid ytics linetype 1 linecolor rgb "#dddddd"',
    `set yrange [${ends}]`,
    ...(fromZero ? [] : ['set offsets 0, 0, graph 0.03, graph 0.03']),
    'set format y "%.12g"',
    `set xlabel ${quoted(axisName)}`,
    ...(names.length > 1 ? ['set key outside right top'] : ['unset key', `set ylabel ${quoted(names[0] ?? '')}`]),
    ...(axis === 'labels' ? labelledAxis(points) : scaledAxis(axis, points)),
  ];
}

function labelledAxis(points: Series['points']): string[] {
  const labels = [...new Set(points.map(({ label }) => label))];
  const step = Math.ceil(labels.length / MOST.labels);
  const shown = labels.map((label, x) => ({ text: shortened(label), x })).filter(({ x }) => x % step === 0);
  const isCrowded = shown.some(({ text }) => (widthOf(text) + 2) * shown.length > LETTERS_ACROSS);
  // gnuplot reads a label as a format.
  const tics = shown.map(({ text, x }) => `${quoted(text.replaceAll('%', '%%'))} ${x}`);
  return [
    `set xrange [-0.6:${labels.length - 0.4}]`,
    `set xtics ${isCrowded ? 'rotate by 90 right ' : ''}(${tics.join(', ')})`,
  ];
}

function scaledAxis(axis: Series['axis'], points: Series['points']): string[] {
  const [from, to] = [points[0]?.x ?? 0, points.at(-1)?.x ?? 0];
  const margin = (to - from) / 40 || (axis === 'dates' ? DAY : 1);
  const range = `set xrange [${from - margin}:${to + margin}]`;
  if (axis === 'numbers') {
    // There is no year 2021.5.
    const isCounted = to - from < 10 && points.every(({ x }) => Number.isInteger(x));
    return [range, 'set format x "%.12g"', ...(isCounted ? ['set xtics 1'] : [])];
  }
  const format = to - from > 200 * DAY ? '%Y-%m' : to - from > 6 * DAY ? '%Y-%m-%d' : '%Y-%m-%d %H:%M';
  return [range, 'set xtics time rotate by 90 right', 'unset mxtics', `set format x "${format}" timedate`];
}

function plot({ names, points }: Series, style: Drawing['style']): string[] {
  if (style === 'bar' && points.length > MOST.bars)
    throw new SfluxError('failed', `that makes ${points.length} bars, and the limit is ${MOST.bars}; a line has none`);
  const breadth = 0.8 / names.length;
  const drawings = names.map((name, at) => {
    const how = {
      bar: `($1+${breadth * (at + 0.5) - 0.4}):${at + 2}:(${breadth}) with boxes fill solid noborder`,
      line: `1:${at + 2} with ${points.length > MOST.labels ? 'lines' : 'linespoints'} linewidth 2`,
      scatter: `1:${at + 2} with points`,
    }[style as 'bar' | 'line' | 'scatter'];
    return `$rows using ${how} linetype ${at + 1} title ${quoted(shortened(name))}`;
  });
  const rows = points.map(({ x, values }) => [x, ...values].join(' '));
  return ['$rows << END', ...rows, 'END', `plot ${drawings.join(', ')}`];
}

/** The slices run clockwise from the top, and the key gives each one's share. */
function pie({ points }: Series): string[] {
  const slices = points.map(({ label, values: [value = 0] }) => ({ label, value })).filter(({ value }) => value);
  if (slices.length === 0 || slices.some(({ value }) => value < 0))
    throw new SfluxError('failed', 'a pie can only show numbers above 0; a bar chart shows any');
  const total = slices.reduce((sum, { value }) => sum + value, 0);
  slices.sort((a, b) => b.value - a.value);
  if (slices.length > COLORS.length) {
    const rest = slices.splice(COLORS.length - 1);
    slices.push({ label: `${rest.length} others`, value: rest.reduce((sum, { value }) => sum + value, 0) });
  }
  let angle = 450;
  const drawings = slices.map(({ label, value }, at) => {
    const end = angle;
    angle -= (360 * value) / total;
    const name = quoted(`${shortened(label)} (${Number(((100 * value) / total).toFixed(1))}%)`);
    const arc = slices.length > 1 ? `:(${angle}):(${end})` : '';
    return `$centre using 1:2:(1)${arc} with circles fill solid noborder linetype ${at + 1} title ${name}`;
  });
  return [
    'unset border; unset tics; set size ratio -1',
    'set key outside right center Left reverse spacing 1.4',
    '$centre << END\n0 0\nEND',
    `plot [-1.05:1.05] [-1.05:1.05] ${drawings.join(', ')}`,
  ];
}

function shortened(label: string): string {
  const letters = [...label.replace(/[\s\p{Cc}]+/gu, ' ')];
  return letters.length > MOST.letters ? `${letters.slice(0, MOST.letters - 1).join('')}…` : letters.join('');
}

/** gnuplot runs what stands between backticks, so only letters go in as they are. A digit would lengthen a code. */
function quoted(text: string): string {
  return `"${text.replace(/[^A-Za-z\u{80}-\u{10ffff}]/gu, (one) => `\\${one.charCodeAt(0).toString(8).padStart(3, '0')}`)}"`;
}
