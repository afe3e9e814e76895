import { describe, expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { gives, jsonLayouts } from './data-cases.js';
import { testApplication } from './harness.js';
import { expectRefusal, sandboxWith } from './refusal.js';

const query = (title, input, filter, wanted) => gives('jsonQuery', title, input, wanted, { values: { query: filter } });

testApplication('jq', {
  needs: ['jq'],
  cases: [
    ...jsonLayouts,
    gives('dataMinification', 'keeps a record a line', 'orders.jsonl', /^\{"id":1,\S+\n\{"id":2,\S+\n$/),
    query('prints a string bare', 'orders.json', '.[0].buyer.name # the first', 'Zoë\n'),
    query('takes a filter that starts with a dash', 'orders.jsonl', '-.id', '-1\n-2\n'),
  ],
});

describe.skipIf(lacks('jq'))('jq', () => {
  test('refuses a file that is cut short', () =>
    expectRefusal('jq', { operation: 'dataFormatting', inputs: ['cut.json'], says: /Unfinished/ }));

  test('fails for a record that is not the last', () =>
    expectRefusal('jq', {
      operation: 'jsonQuery',
      inputs: ['orders.jsonl'],
      values: { query: '.tags[]' },
      says: /iterate/,
    }));

  test('prints a large integer as it is, or refuses', async () => {
    const box = await sandboxWith('exact.json');
    const { all } = await box.sflux(['run', 'jsonQuery', '-p', 'query=.z', 'exact.json'], { all: true });
    expect(all).toMatch(/^12345678901234567890123$|would round a large number/);
  });
});
