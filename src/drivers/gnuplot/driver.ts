import { join } from 'node:path';
import type { Driver } from '../driver.js';

/** Its words are those of `sflux-table chart`, and end with `-o PICTURE`. That writes a script, which gnuplot runs. */
export const driver: Driver = {
  async run(words, host) {
    const script = join(host.scratch(), 'chart.gp');
    await host.call('sflux-table', ['chart', `--picture=${words.at(-1)}`, ...words.slice(0, -1), script]);
    await host.call('gnuplot', ['--default-settings', ...host.programArgs, script]);
  },
};
