import { clear, type Detector, type Evidence, hint } from './evidence.js';
import { once } from './once.js';
import type { Sample } from './sample.js';
import { signatureIndex } from './signature-index.js';
import { CONTAINERS, HINTS, SIGNATURES } from './signatures.js';
import { textForm } from './text/form.js';

const containers = once(() => import('./containers/refine.js'));
const layouts = once(() => import('./layouts.js'));
const findSigned = signatureIndex(SIGNATURES);
const findContainer = signatureIndex(CONTAINERS);
const findHinted = signatureIndex(HINTS);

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
  const signed = findSigned(start);
  if (signed) return clear(signed[0], 'starts with its signature');
  const container = findContainer(start);
  if (container) return (await containers()).refine(container[0], sample);
  if (textForm(sample)) return undefined;
  const laidOut = (await layouts()).byLayout(sample);
  const hinted = laidOut ? undefined : findHinted(start);
  return laidOut ?? (hinted && hint(hinted[0], 'starts as such files do'));
}
