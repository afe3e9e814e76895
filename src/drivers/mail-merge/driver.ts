import { pathToFileURL } from 'node:url';
import { SfluxError } from '../../system/error.js';
import { readHead } from '../../system/read-head.js';
import type { Driver, Host } from '../driver.js';
import { driver as libreoffice } from '../libreoffice/driver.js';

const [DATA, SHEET, PROFILE] = ['--data=', '--sheet=', '--profile='];
/** A zip package, or the container of the older Excel. */
const WORKBOOK = /^(504b0304|d0cf11e0)/;
/** A letter needs dates and amounts as the sheet shows them. */
const AS_SHOWN = 'csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,false,true,true,false,false,-1';

/** Its words are those of `sflux-office fill`, `--sheet`, and LibreOffice's `--profile`. A workbook is saved as a table first. */
export const driver: Driver = {
  async run(words, host) {
    const given = (option: string): string | undefined =>
      words.find((word) => word.startsWith(option))?.slice(option.length);
    const [data = '', sheet] = [given(DATA), given(SHEET)];
    const isWorkbook = WORKBOOK.test(readHead(data, 4).toString('hex'));
    if (!isWorkbook && sheet !== undefined) throw new Error('the table is no workbook, so it has no sheets');
    const table = isWorkbook ? await savedAsTable(host, data, sheet, given(PROFILE)) : data;
    const own = words.filter((word) => !word.startsWith(SHEET) && !word.startsWith(PROFILE));
    await host.call('sflux-office', [
      ...own.map((word) => (word.startsWith(DATA) ? DATA + table : word)),
      ...host.programArgs,
    ]);
  },
};

/** Gives the folder that holds the table, since LibreOffice chooses its name. */
async function savedAsTable(host: Host, workbook: string, sheet?: string, profile = host.scratch()): Promise<string> {
  if (!host.locate('soffice')) {
    const hints = ['sflux apps --install libreoffice, or save the sheet as CSV'];
    throw new SfluxError('unsupported', 'reading a workbook needs LibreOffice', { hints });
  }
  const folder = host.scratch();
  const flags = [`-env:UserInstallation=${pathToFileURL(profile)}`, '--headless', '--norestore'];
  const words = [...flags, `--sflux-sheet=${sheet ?? ''}`, '--convert-to', AS_SHOWN, '--outdir', folder, workbook];
  await libreoffice.run(words, { ...host, programArgs: [] });
  return folder;
}
