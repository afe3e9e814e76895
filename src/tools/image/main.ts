import sharp from 'sharp';
import { runProgram } from '../program.js';
import { keepFreedMemory } from './allocator.js';
import { COMMANDS } from './commands.js';

// Each file is read once, so a cache would only hold memory and open files.
sharp.cache(false);
keepFreedMemory();
// The steps come one after another, and each thread that took a turn would keep memory of its own.
process.env.UV_THREADPOOL_SIZE = '1';

void runProgram({
  name: 'sflux-image',
  commands: COMMANDS,
  notes: `Reads JPEG, PNG, APNG, WebP, GIF, TIFF, AVIF and SVG, and writes all but SVG, by the output's extension.
If that type cannot hold every frame or page, they become OUTPUT-1.EXT, OUTPUT-2.EXT and so on.`,
});
