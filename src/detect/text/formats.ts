// The handlers that know a format for sure. They are loaded together, when the first text is met.
export { header } from './headers.js';
export { json } from './json.js';
export { markup } from './markup.js';
export { script } from './script.js';
