import { explain } from '../../../system/error.js';
import type { Task } from '../../program.js';
import type { Page } from '../file/read.js';
import { editPdf } from '../file/write.js';
import {
  compose,
  invert,
  type Matrix,
  MILLIMETRE,
  operands,
  type Point,
  scale,
  shift,
  turn,
  type View,
  viewOf,
} from '../geometry.js';
import type { Literal } from '../objects.js';
import { listedPages } from '../pages/arrange.js';
import { embedImage } from '../pictures/embed.js';
import { formOf, overlay } from './overlay.js';
import type { Position } from './position.js';
import { Typesetter } from './typesetter.js';

export interface Numbering {
  readonly pages: string;
  /** With `{n}` for the number and `{total}` for the last one. */
  readonly format: string;
  readonly start: number;
  readonly position: Position;
  readonly size: number;
}

export interface Watermark {
  readonly pages: string;
  readonly text: string;
  readonly opacity: number;
  readonly color: string;
  readonly angle: number | undefined;
  readonly size: number | undefined;
}

/** Lengths are in millimetres. `x` and `y` lead from the page's upper left corner to the mark's. */
interface Place {
  readonly pages: string;
  readonly position: Position;
  readonly x: number | undefined;
  readonly y: number | undefined;
}

export interface Sticker extends Place {
  readonly image: string;
  readonly width: number;
}

export interface Label extends Place {
  readonly text: string;
  readonly size: number;
  readonly color: string;
}

const MARGIN = 10 * MILLIMETRE;
const CAPITAL_HEIGHT = 0.72;
const LINE_HEIGHT = 1.2;
/** How much of the page a watermark spans. */
const SPAN = 0.8;

export function addNumbers(
  { inputs, output }: Task,
  { pages, format, start, position, size }: Numbering,
): Promise<void> {
  return editPdf(inputs[0], output, async (document) => {
    const typesetter = new Typesetter(document.context);
    const listed = listedPages(document, pages);
    for (const [at, page] of listed.entries()) {
      const label = format.replaceAll('{n}', `${start + at}`).replaceAll('{total}', `${start + listed.length - 1}`);
      const line = (await typesetter.prepare(label)).join(' ');
      const corner = cornerFor(position, viewOf(page.dict), typesetter.widthOf(line) * size, CAPITAL_HEIGHT * size);
      draw(page, `0 g BT ${typesetter.show(line, size)} ET`, { Font: typesetter.fonts() }, shift(...corner));
    }
    await typesetter.finish();
  });
}

export function addWatermark({ inputs, output }: Task, mark: Watermark): Promise<void> {
  return editPdf(inputs[0], output, async (document) => {
    const typesetter = new Typesetter(document.context);
    const lines = await typesetter.prepare(mark.text);
    const wide = Math.max(...lines.map((line) => typesetter.widthOf(line)));
    const tall = CAPITAL_HEIGHT + LINE_HEIGHT * (lines.length - 1);
    const color = colorOf(mark.color);
    for (const page of listedPages(document, mark.pages)) {
      const { width, height } = viewOf(page.dict);
      const turned = turn(mark.angle ?? (Math.atan2(height, width) * 180) / Math.PI);
      const [cos, sin] = [Math.abs(turned[0]), Math.abs(turned[1])];
      const size = mark.size ?? SPAN * Math.min(width / (wide * cos + tall * sin), height / (wide * sin + tall * cos));
      const shown = lines.map((line, at) => {
        const start = [-typesetter.widthOf(line) / 2, tall / 2 - CAPITAL_HEIGHT - LINE_HEIGHT * at];
        return `BT ${operands(start.map((length) => length * size))} Td ${typesetter.show(line, size)} ET`;
      });
      const resources = { Font: typesetter.fonts(), ExtGState: { Faint: { ca: mark.opacity / 100 } } };
      draw(page, `/Faint gs ${color} rg ${shown.join('\n')}`, resources, compose(turned, shift(width / 2, height / 2)));
    }
    await typesetter.finish();
  });
}

export function addPicture({ inputs, output }: Task, sticker: Sticker): Promise<void> {
  return editPdf(inputs[0], output, async (document) => {
    const [picture] = await embedImage(document.context, sticker.image, output).catch((error: unknown) => {
      throw explain(error, sticker.image);
    });
    if (!picture) return;
    const width = sticker.width * MILLIMETRE;
    const height = (width * picture.height) / picture.width;
    for (const page of listedPages(document, sticker.pages)) {
      const [x, y] = placed('picture', sticker, viewOf(page.dict), width, height);
      const drawing = `${operands(compose(picture.upright, scale(width, height)))} cm /Picture Do`;
      draw(page, drawing, { XObject: { Picture: picture.ref } }, shift(x, y));
    }
  });
}

export function addText({ inputs, output }: Task, { text, size, color, ...place }: Label): Promise<void> {
  return editPdf(inputs[0], output, async (document) => {
    const typesetter = new Typesetter(document.context);
    const lines = await typesetter.prepare(text);
    const width = size * Math.max(...lines.map((line) => typesetter.widthOf(line)));
    const rises = lines.map((_, at) => size * LINE_HEIGHT * (lines.length - 1 - at));
    for (const page of listedPages(document, place.pages)) {
      const corner = placed('text', place, viewOf(page.dict), width, size * CAPITAL_HEIGHT + (rises[0] ?? 0));
      const shown = lines.map((line, at) => `BT ${operands([0, rises[at] ?? 0])} Td ${typesetter.show(line, size)} ET`);
      draw(page, `${colorOf(color)} rg ${shown.join('\n')}`, { Font: typesetter.fonts() }, shift(...corner));
    }
    await typesetter.finish();
  });
}

/** The lower left corner of a mark, which must lie on the page. */
function placed(what: string, place: Place, view: View, width: number, height: number): Point {
  const [left, bottom] = cornerFor(place.position, view, width, height);
  const x = place.x === undefined ? left : place.x * MILLIMETRE;
  const y = place.y === undefined ? bottom : view.height - place.y * MILLIMETRE - height;
  if (Math.min(x, y, view.width - x - width, view.height - y - height) >= -MILLIMETRE) return [x, y];
  const [across, down] = [view.width, view.height].map((side) => Math.round(side / MILLIMETRE));
  throw new Error(`the ${what} would not fit on the page, which is ${across} x ${down} mm`);
}

function colorOf(hex: string): string {
  return operands([...Buffer.from(hex, 'hex')].map((channel) => channel / 255));
}

/** `matrix` leads from the drawing's coordinates to those of the page as it is shown. */
function draw(page: Page, drawing: string, Resources: Literal, matrix: Matrix): void {
  const { width, height, matrix: toView } = viewOf(page.dict);
  const reach = width + height;
  const form = formOf(page.dict, drawing, { BBox: [-reach, -reach, reach, reach], Resources });
  overlay(page, [{ form, matrix: compose(matrix, invert(toView)) }]);
}

function cornerFor(position: Position, view: View, width: number, height: number): Point {
  const along = (room: number, near: string, far: string): number => {
    const margin = Math.max(0, Math.min(MARGIN, room / 2));
    return position.includes(near) ? margin : position.includes(far) ? room - margin : room / 2;
  };
  return [along(view.width - width, 'left', 'right'), along(view.height - height, 'bottom', 'top')];
}
