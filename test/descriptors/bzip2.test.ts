import { testCompressor } from './archive-cases.js';

testCompressor('bzip2', 'bz2');
