import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { LOG } from './samples/archive.js';

/** A case whose file or report is exactly a text, or matches a pattern. */
export const gives = (operation, title, inputs, wanted, rest = {}) => ({
  operation,
  title,
  inputs: [inputs].flat(),
  ...rest,
  check({ output, report }) {
    const text = report ?? readFileSync(output, 'utf8');
    if (typeof wanted === 'string') expect(text).toBe(wanted);
    else expect(text).toMatch(wanted);
  },
});

export const checksum = (algorithm) =>
  gives(
    'checksum',
    `prints the ${algorithm} and the name`,
    'server.log',
    new RegExp(`^${createHash(algorithm).update(LOG).digest('hex')}  .*server.log\n$`, 's'),
    { values: { algorithm } },
  );

const ORDERS = [
  { id: 1, buyer: { name: 'Zoë', zip: '00184' }, paid: true },
  { id: 2, tags: ['a', 'b'], paid: null },
];
const SORTED = [
  { buyer: ORDERS[0].buyer, id: 1, paid: true },
  { id: 2, paid: null, tags: ['a', 'b'] },
];

/** What every program that lays JSON out must give. */
export const jsonLayouts = [
  gives('dataFormatting', 'indents by two', 'orders-bom.json', `${JSON.stringify(ORDERS, null, 2)}\n`),
  gives('dataFormatting', 'sorts keys, at another indent', 'orders.json', `${JSON.stringify(SORTED, null, 4)}\n`, {
    values: { indent: 4, sortKeys: true },
  }),
  gives('dataMinification', 'leaves no space', 'orders-bom.json', `${JSON.stringify(ORDERS)}\n`),
];
