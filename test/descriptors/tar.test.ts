import { describe } from 'vitest';
import { lacks } from '../support/programs.js';
import { extraction, listing, TARS, testConfinement, testDamage } from './archive-cases.js';
import { testApplication } from './harness.js';

const needs = ['tar', 'bsdtar', 'xz', 'zstd', 'bzip2'];

testApplication('tar', {
  needs,
  cases: [...TARS.map(extraction), listing('project.tar'), listing('project.tar.xz', true)],
});

describe.skipIf(lacks(...needs))('tar', () => {
  testConfinement('tar', 'tar');
  testDamage('tar', 'archiveExtraction', ['cut.tar', 'flipped.tar.gz']);
});
