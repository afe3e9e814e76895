import { onceLoaded } from '../../system/once.js';
import { clear, type Detector, type Evidence, hint } from '../evidence.js';
import type { Sample } from '../sample.js';
import { textForm } from '../text/form.js';
import { firstByteIndex } from './first-byte-index.js';
import { CONTAINERS, HINTS, SIGNATURES } from './patterns.js';

const withContainers = onceLoaded(() => import('../containers/refine.js'));
const withLayouts = onceLoaded(() => import('./layouts.js'));
const findSigned = firstByteIndex(SIGNATURES);
const findContainer = firstByteIndex(CONTAINERS);
const findHinted = firstByteIndex(HINTS);

/** Knows everyday binary formats by how they start, and looks inside those that are containers. */
export const signatureDetector: Detector = { name: 'signature', detect: recognise };

function recognise(sample: Sample): Evidence[] | Promise<Evidence[]> {
  const start = sample.head.toString('latin1', 0, 1024);
  if (start === '') return [];
  // A tar starts with a file's name, which may spell any other signature.
  if (start.startsWith('ustar', 257) && start.includes('\0')) return [clear('application/x-tar', 'has a tar header')];
  const signed = findSigned(start);
  if (signed) return [clear(signed[0], 'starts with its signature')];
  const container = findContainer(start);
  if (container) return withContainers(async ({ refine }) => [await refine(container[0], sample)]);
  if (textForm(sample)) return [];
  return withLayouts(({ byLayout }) => {
    const laidOut = byLayout(sample);
    if (laidOut) return [laidOut];
    const hinted = findHinted(start);
    return hinted ? [hint(hinted[0], 'starts as such files do')] : [];
  });
}
