import { essence, formatMediaType, type MediaType } from '../../mime/media-type.js';
import { localName } from '../../rdf/iris.js';
import { applicableOperations, isRunnable } from '../../resolve/applicable.js';
import { namer } from '../../resolve/ids.js';
import { printable, shellLine } from '../../system/quote.js';
import type { CommandContext } from '../common-options.js';
import { hang } from '../output/layout.js';
import type { Sheet } from './sheet.js';

export async function typeSheet(context: CommandContext, media: MediaType): Promise<Sheet> {
  const { catalog, types } = context;
  const canonical = formatMediaType(media);
  const type = types.canonical(essence(media));
  const declared = types.describe(type);
  const own = types.extensions(type);
  const extensions = own.length > 0 ? own : [...((await import('mime')).default.getAllExtensions(type) ?? [])];
  const known = extensions.length > 0 || types.isKnown(type) || media.subtype === '*';
  const [aliases, parents] = [types.aliases(type), types.ancestors(type)];
  const content = declared?.content ?? type.split('/')[0];
  const canApply = (declared?.canApply ?? []).map(localName);
  const idOf = namer(catalog.operations);
  const operations = applicableOperations(context, [type])
    .filter((one) => isRunnable(context, one, [type]))
    .map(({ operation }) => idOf(operation));
  return {
    title: canonical,
    summary: known ? undefined : 'It is well formed, but sflux knows no such type.',
    facts: {
      'Alias of': type === essence(media) ? undefined : type,
      Aliases: aliases.join(', '),
      Parents: parents.join(', '),
      Extensions: extensions.join(', '),
      Content: content,
      'Can apply': canApply.join(', '),
    },
    sections: {
      Operations: operations.length > 0 ? hang('  ', printable(operations.join(', '))) : [],
      Example: media.subtype === '*' ? [] : [`  ${shellLine(['sflux', 'ops', '--all', '--type', type])}`],
    },
    json: { canonical, type, known, aliases, parents, extensions, content, canApply, operations },
  };
}
