import { checksum } from './data-cases.js';
import { testApplication } from './harness.js';

testApplication('shasum', { needs: ['shasum'], cases: ['sha256', 'sha512', 'sha1'].map(checksum) });
