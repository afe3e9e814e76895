import { clear, type Detector, type Evidence, hint } from './evidence.js';
import { once } from './once.js';
import type { Sample } from './sample.js';
import { CONTAINERS, HINTS, SIGNATURES } from './signatures.js';

const containers = once(() => import('./containers/refine.js'));
const layouts = once(() => import('./layouts.js'));

/** Knows everyday binary formats by how they start, and looks inside those that are containers. */
export const signatureDetector: Detector = {
  name: 'signature',
  async detect(sample) {
    const found = await recognise(sample);
    return found ? [found] : [];
  },
};

async function recognise(sample: Sample): Promise<Evidence | undefined> {
  const start = sample.head.toString('latin1', 0, 1024);
  if (start === '') return undefined;
  // A tar starts with a file's name, which may spell any other signature.
  if (start.startsWith('ustar', 257) && start.includes('\0')) return clear('application/x-tar', 'has a tar header');
  const signed = SIGNATURES.find(([, pattern]) => pattern.test(start));
  if (signed) return clear(signed[0], 'starts with its signature');
  const container = CONTAINERS.find(([, pattern]) => pattern.test(start));
  if (container) return (await containers()).refine(container[0], sample);
  const laidOut = start.includes('\0') || /[^\t-~]/.test(start) ? (await layouts()).byLayout(sample) : undefined;
  const hinted = laidOut ? undefined : HINTS.find(([, pattern]) => pattern.test(start));
  return laidOut ?? (hinted && hint(hinted[0], 'starts as such files do'));
}
