import { commonType } from '../mime/registry.js';
import { type Detector, WEIGHT } from './evidence.js';
import { byName, extensionsOf, isNoncommittal } from './name.js';
import { once } from './once.js';

/** The wide lists, which know rare formats and take milliseconds to load. */
export function fallbackDetectors(): Detector[] {
  const fileType = once(() => import('./file-type.js'));
  const freedesktop = once(async () => (await import('./freedesktop/detector.js')).freedesktopAsker());
  return [
    {
      name: 'file-type',
      fallback: true,
      detect: async (sample) => (sample.head.length > 0 ? (await fileType()).askFileType(sample) : []),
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
