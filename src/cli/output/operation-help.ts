import type { Operation } from '../../catalog/operation.js';
import { localize } from '../../catalog/text.js';
import { applicableOperations } from '../../resolve/applicable.js';
import { namer } from '../../resolve/ids.js';
import { printable, shellWord } from '../../system/quote.js';
import type { CommandContext } from '../common-options.js';
import { columns, hang, paragraphs } from './layout.js';
import { parameterLines } from './parameters.js';

/** What `sflux run OPERATION --help` prints. */
export function operationHelp(context: CommandContext, operation: Operation): string[] {
  const { catalog, language } = context;
  const id = shellWord(namer(catalog.operations)(operation));
  const about = [operation.name, operation.comment].flatMap((text) => localize(text, language) ?? []).join(': ');
  const one = applicableOperations(context, []).find((other) => other.operation === operation);
  const parameters = one ? parameterLines(one, language, (_, text) => text) : [];
  const sections = [
    hang('Usage: ', `sflux run ${id}${parameters.length > 0 ? ' [-p NAME=VALUE]...' : ''} [options] [file...]`),
    about ? hang('', printable(about.replace(/\s+/g, ' '))) : [],
    parameters.length > 0 ? ['Parameters:', ...parameters] : ['It has no parameters.'],
    [
      'See also:',
      ...columns([
        ['  sflux run --help', 'the options'],
        [`  sflux info ${id}`, 'its types and applications'],
      ]),
    ],
  ];
  return paragraphs(sections);
}
