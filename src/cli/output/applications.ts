import type { Application } from '../../catalog/application.js';
import { localize } from '../../catalog/text.js';
import { namer } from '../../resolve/ids.js';
import { installHints } from '../../resolve/programs.js';
import { printable } from '../../system/quote.js';
import type { CommandContext } from '../common-options.js';
import { painter } from './colors.js';
import { columns, count } from './layout.js';
import { STDOUT } from './streams.js';

/** An application as `apps --json` gives it. */
export interface ApplicationSummary {
  readonly id: string;
  readonly name: string;
  /** Of a suite, one program is enough. */
  readonly installed: boolean;
  readonly program: string | null;
  /** The commands that install it, the one for this system first. */
  readonly install: readonly string[];
  readonly operations: readonly string[];
}

export function summarizer({ catalog, language, locate }: CommandContext): (one: Application) => ApplicationSummary {
  const [applicationId, operationId] = [namer(catalog.applications), namer(catalog.operations)];
  const operationIds = new Map(catalog.operations.map((operation) => [operation.iri, operationId(operation)]));
  return (application) => {
    const { capabilities } = application;
    const program = locate(application) ?? capabilities.map((one) => locate(application, one)).find(Boolean);
    return {
      id: applicationId(application),
      name: localize(application.name, language) ?? application.id,
      installed: program !== undefined,
      program: program?.path ?? null,
      install: installHints(application),
      operations: [...new Set(capabilities.flatMap(({ operation }) => operationIds.get(operation) ?? []))],
    };
  };
}

/** The installed applications, then the missing ones with the command that installs each. */
export function applicationLines(applications: readonly ApplicationSummary[]): string[] {
  const paint = painter(STDOUT);
  const section = (heading: string, installed: boolean): string[] => {
    const rows = applications
      .filter((one) => one.installed === installed)
      .map(({ id, name, operations, install }) => [
        `  ${paint('cyan', printable(id))}`,
        count(operations.length, 'operation'),
        printable(installed ? name : (install[0] ?? '')),
      ]);
    return rows.length > 0 ? [paint('bold', heading), ...columns(rows), ''] : [];
  };
  const footer = ['Details:  sflux info APPLICATION', 'Add one:  sflux new --help'];
  return [
    ...section('Installed', true),
    ...section('Not installed', false),
    ...footer.map((line) => paint('dim', line)),
  ];
}
