/** Emitted on `process` before a flag of V8 is set. Bytecode that was saved later would be refused at the next start. */
export const FLAGS_WILL_CHANGE = 'sflux:flagsWillChange';
