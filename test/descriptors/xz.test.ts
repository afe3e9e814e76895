import { testCompressor } from './archive-cases.js';

testCompressor('xz', 'xz', 'lzma');
