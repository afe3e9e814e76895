import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { application, capability, operation, rdf, typed } from '../../support/rdf-xml.js';
import { ROOT, sandbox } from '../../support/sandbox.js';

const FILE = '<sx:result>file</sx:result>';
const text = (property, language, words) => `<${property} xml:lang="${language}">${words}</${property}>`;
const words = (line) => `<rdf:li sx:words="${line}"/>`;

export const STAMPER = rdf(`
  ${operation(
    'zzStamp',
    `${FILE}<sx:suffix>-stamped</sx:suffix>${text('ops:name', 'ja', '日本語の判子を押す')}
     ${text('ops:shortComment', 'en', 'Put a seal on a letter')}${text('ops:shortComment', 'it', 'Metti un sigillo di qualità')}`,
    [
      typed(
        'integer',
        'sx:name="copies" sx:required="true" sx:minimum="1" sx:maximum="9"',
        `${text('apps:parameterLabel', 'en', 'How many')}${text('apps:parameterLabel', 'it', 'Quante')}
         ${text('apps:parameterHelp', 'en', 'One for each reader')}`,
      ),
      typed('string', 'sx:name="ink" sx:choices="red green blue" sx:default="green"'),
      typed('boolean', 'sx:name="dated"'),
      typed('string', 'sx:name="motto" sx:default="semper"'),
    ].join(''),
  )}
  ${operation('zzShade', FILE, typed('integer', 'sx:name="wide"') + typed('integer', 'sx:name="high"'))}
  ${operation('zzAbsent', FILE)}
  ${operation('zzListen')}
  ${application(
    'zzstamper',
    capability('zzStamp', words('{input} {output} copies={copies} ink={ink} motto={motto}') + words('dated={dated}')) +
      capability('zzShade', words('{input} {output}') + words('{wide}x{high}'), '', 'image_jpeg'),
  )}
  ${application('zzmissing', capability('zzAbsent', words('{input} {output}')))}
  ${application('zzlistener', capability('zzListen', words('{input}')))}`);

/** A sandbox with photo.jpg, letter.txt and some operations of its own, whose ids start with zz. */
export function desk(whenFinished) {
  const box = sandbox(whenFinished);
  const photo = (name) => copyFileSync(join(ROOT, 'examples/photo.jpg'), box.path(name));
  photo('photo.jpg');
  box.write('letter.txt', 'Dear reader\n');
  box.share('stamper.rdf', STAMPER);
  box.program('zzstamper', `require('fs').writeFileSync(process.argv[3], process.argv.slice(4).join(' ') || 'plain');`);
  box.program(
    'zzlistener',
    `console.log('Speak'); process.stdin.once('data', (line) => { console.log('heard ' + line); process.exit(); });`,
  );
  return { ...box, photo };
}

/** Every character that a shell or a file manager might act on. */
export const AWKWARD_NAMES = [
  'two words.txt',
  `it's "quoted" \\.txt`,
  '$(touch hit) `touch hit`;&*.txt',
  '-f %s %p.txt',
  'line\nbreak 日本.txt',
];
