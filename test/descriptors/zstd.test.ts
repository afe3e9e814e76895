import { testCompressor } from './archive-cases.js';

testCompressor('zstd', 'zst');
