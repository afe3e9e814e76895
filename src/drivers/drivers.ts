import type { Driver } from './driver.js';

interface Shipped {
  readonly load: () => Promise<Driver>;
  /**
   * A bundled program and its first words, which runs the same driver when it is given the application's path and the
   * driver's words. A dry run shows it where the calls cannot be foreseen. A driver that only inspects needs none.
   */
  readonly launcher?: readonly string[];
}

/** The drivers that `sx:driver` can name. Each is loaded only when a step needs it. */
export const DRIVERS: Readonly<Record<string, Shipped>> = {
  // One a line, in alphabetical order.
  archive: { load: async () => (await import('./archive/driver.js')).driver },
  'content-imagemagick': { load: async () => (await import('./content/imagemagick.js')).driver },
  'content-media': { load: async () => (await import('./content/media.js')).driver },
  'content-pdf': { load: async () => (await import('./content/pdf.js')).driver },
  du: { load: async () => (await import('./du/driver.js')).driver },
  ffmpeg: {
    load: async () => (await import('./ffmpeg/driver.js')).driver,
    launcher: ['bin/sflux-media', '--ffmpeg'],
  },
  gnuplot: { load: async () => (await import('./gnuplot/driver.js')).driver },
  libreoffice: {
    load: async () => (await import('./libreoffice/driver.js')).driver,
    launcher: ['bin/sflux-office', 'libreoffice'],
  },
  'mail-merge': {
    load: async () => (await import('./mail-merge/driver.js')).driver,
    launcher: ['bin/sflux-office', 'mail-merge'],
  },
  poppler: { load: async () => (await import('./poppler/driver.js')).driver },
  qpdf: { load: async () => (await import('./qpdf/driver.js')).driver, launcher: ['bin/sflux-pdf', 'launch', 'qpdf'] },
};
