import { describe } from 'vitest';
import { lacks } from '../support/programs.js';
import { creation, testAwkwardMembers } from './archive-cases.js';
import { testApplication } from './harness.js';

const needs = ['zip', 'unzip', 'bsdtar'];
const UNZIP = ['unzip', '-^'];

testApplication('zip', { needs, cases: [creation('project.zip', UNZIP)] });

describe.skipIf(lacks(...needs))('zip', () => testAwkwardMembers('zip', 'zip', UNZIP));
