import { join } from 'node:path';
import { choice, decimal, flag, integer, type Options, optional, text, type Values, withDefault } from '../options.js';
import { type Command, command } from '../program.js';
import { autoLevel, blur, brightness, greyscale, negate, sharpen } from './adjustments.js';
import { animate, concatenate, montage } from './combine.js';
import { border, caption, POSITIONS, watermark } from './decorations.js';
import { type Edit, editImage, UNCHANGED } from './edit.js';
import { writeFavicon } from './favicon.js';
import { crop, flip, resize, rotate, thumbnail, trim } from './geometry.js';
import { describeImage } from './info.js';
import { outputAt, outputOf } from './output.js';
import { inWorkspace } from './workspace.js';

const pixels = integer(1);
const offset = withDefault(integer(0), 0);
const quality = optional(integer(1, 100));

export const COMMANDS: Readonly<Record<string, Command>> = {
  resize: editing(
    'Fit into a width or height',
    { width: optional(pixels), height: optional(pixels), enlarge: flag },
    resize,
  ),
  thumbnail: editing('Scale to fill a square', { size: withDefault(pixels, 256) }, thumbnail),
  rotate: editing('Turn clockwise', { angle: decimal() }, rotate),
  flip: editing('Mirror', { direction: choice('horizontal', 'vertical') }, flip),
  crop: editing('Keep one rectangle', { width: pixels, height: pixels, left: offset, top: offset }, crop),
  trim: editing('Cut away plain margins', {}, trim),
  border: editing(
    'Add a border',
    { size: withDefault(pixels, 20), color: withDefault(text('COLOR'), 'white') },
    border,
  ),
  watermark: editing(
    'Lay another image on top',
    { mark: text('FILE'), position: choice(...POSITIONS), opacity: withDefault(integer(1, 100), 50) },
    watermark,
  ),
  caption: editing('Add a text below', { text: text('TEXT'), size: withDefault(integer(4, 1000), 32) }, caption),
  greyscale: editing('Turn colours into greys', {}, greyscale),
  negate: editing('Invert the colours', {}, negate),
  level: editing('Stretch the contrast', {}, autoLevel),
  brightness: editing('Lighten or darken; 100 changes nothing', { percent: integer(1, 1000) }, brightness),
  blur: editing('Soften', { radius: withDefault(decimal(0.3, 1000), 4) }, blur),
  sharpen: editing('Make edges crisper', { radius: withDefault(decimal(0.3, 10), 1) }, sharpen),
  convert: editing('Save as another type', {}, () => UNCHANGED),

  concatenate: command({
    summary: 'Join in a column or a row',
    form: 'group',
    options: { direction: choice('vertical', 'horizontal') },
    run: (task, values) => inWorkspace(outputOf(task), (space) => concatenate(task.inputs, values, space)),
  }),
  montage: command({
    summary: 'Arrange in a grid',
    form: 'group',
    options: { columns: withDefault(pixels, 4), size: withDefault(pixels, 300) },
    run: ({ inputs, output }, values) => inWorkspace(outputAt(output), (space) => montage(inputs, values, space)),
  }),
  animate: command({
    summary: 'Make a looping GIF, WebP or APNG; the delay is in milliseconds',
    form: 'group',
    options: { delay: withDefault(integer(20, 65535), 500) },
    run: ({ inputs, output }, values) => inWorkspace(outputAt(output), (space) => animate(inputs, values, space)),
  }),
  frames: command({
    summary: 'Save each frame or page in the folder OUTPUT',
    options: { type: choice('png', 'jpg') },
    run: ({ inputs, output }, { type }) =>
      inWorkspace({ ...outputAt(join(output, `frame.${type}`)), numbered: true }, (space) =>
        editImage(inputs[0], UNCHANGED, space),
      ),
  }),
  favicon: command({
    summary: 'Make an ICO file of 16, 32, 48 and 256 pixels',
    options: {},
    run: ({ inputs, output }) => inWorkspace(outputAt(output, 'png'), (space) => writeFavicon(inputs[0], space)),
  }),
  info: command({
    summary: 'Print format, size, colours and frames; takes no -o',
    form: 'report',
    options: {},
    run: async ({ inputs }) => void process.stdout.write(await describeImage(inputs[0])),
  }),
};

/** A command that makes one image of one image. */
function editing<const O extends Options>(summary: string, options: O, toEdit: (values: Values<O>) => Edit): Command {
  return {
    summary,
    options: { ...options, quality },
    run: (task, values: Values<O> & { quality?: number }) =>
      inWorkspace({ ...outputOf(task), quality: values.quality }, (space) =>
        editImage(task.inputs[0], toEdit(values), space),
      ),
  };
}
