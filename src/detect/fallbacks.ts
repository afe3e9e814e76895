import { commonType } from '../mime/common-type.js';
import { once } from '../system/once.js';
import { type Detector, WEIGHT } from './evidence.js';
import { byName, extensionsOf, isNoncommittal } from './name.js';
import { textForm } from './text/form.js';

/** The wide lists, which know rare formats and take milliseconds to load. */
export function fallbackDetectors(): Detector[] {
  const fileType = once(() => import('./file-type.js'));
  const freedesktop = once(async () => (await import('./freedesktop/detector.js')).freedesktopAsker());
  return [
    {
      name: 'file-type',
      fallback: true,
      // Text can start like one of its signatures: "BM" is a bitmap to it, and UTF-16's mark an MP3.
      detect: async (sample) =>
        sample.head.length === 0 || textForm(sample) ? [] : (await fileType()).askFileType(sample),
    },
    {
      name: 'mime',
      fallback: true,
      async detect({ name = '' }) {
        const extension = extensionsOf(name).at(-1);
        const type = extension && !isNoncommittal(name) && (await commonType(extension));
        return type ? [byName(type, WEIGHT.listed, `ends in .${extension}`)] : [];
      },
    },
    { name: 'freedesktop', fallback: true, detect: async (sample, types) => (await freedesktop())(sample, types) },
  ];
}
