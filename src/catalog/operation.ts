import type { Described } from './catalog.js';
import type { Text } from './text.js';

export interface Category extends Described {
  readonly name: Text;
  /** The IRI of its father. Following fathers always ends. */
  readonly parent?: string;
}

export interface Operation extends Described {
  readonly name: Text;
  readonly comment: Text;
  readonly url?: string;
  /** The IRI of its category. */
  readonly category?: string;
  /** Takes all its inputs in one job. */
  readonly group: boolean;
  readonly result: ResultKind;
  /** The declared type of the result. */
  readonly returns?: string;
  /** Follows the stem in an output's name, as `-rotated` does. */
  readonly suffix?: string;
  /** The output keeps the input's whole name and adds its own extension, or loses the input's last one. */
  readonly extensionRule?: 'add' | 'remove';
  /** Keeps the content and changes only its type, so that it can be a step of a route. */
  readonly conversion: boolean;
  readonly parameters: readonly Parameter[];
  /** Names of parameters of which at least one needs a value. */
  readonly requiresOneOf: readonly string[];
}

export type ResultKind = 'file' | 'folder' | 'report' | 'none';

export interface Parameter {
  readonly name: string;
  readonly type: 'string' | 'integer' | 'decimal' | 'boolean' | 'file';
  readonly label: Text;
  readonly help: Text;
  readonly required: boolean;
  readonly default?: string;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly choices?: readonly string[];
  /** A regular expression that the whole value must match. */
  readonly pattern?: string;
}
