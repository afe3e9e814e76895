export { json } from './json.js';
export { markup } from './markup.js';
export { header, prose, settings, source } from './patterns.js';
export { script } from './script.js';
export { table } from './table.js';
