import type { Grammar } from '../catalog/glossary.js';
import { type Concept, isFormat, isTelling } from './lexicon.js';

/**
 * What a word does in its clause. In "shrink my holiday photos to 2 MB on the laptop for a friend", shrink is the verb,
 * holiday a name, photos the object, MB the aim, laptop a place and friend the reason. A clause that asks for
 * nothing, such as "my aunt sent a blurry photo", is all story.
 */
export type Role = 'verb' | 'story' | 'name' | 'object' | 'aim' | 'place' | 'reason';

/** A concept where it stands in a question. */
export interface Word extends Concept {
  readonly role: Role;
  /** The number of its clause. */
  readonly clause: number;
  /** The small word before it that is no article, as "to" in "to a pdf". */
  readonly lead: Grammar | undefined;
}

/** What a person's words ask for. */
export interface Question {
  /** Those that say something of the job. */
  readonly words: readonly Word[];
  readonly formats: readonly Word[];
  /** The format that there is and the one that is wanted, where the words seem to say so. */
  readonly source: Word | undefined;
  readonly target: Word | undefined;
}

/** A `folder` is one that the job is to be done in. */
export function readQuestion(clauses: readonly (readonly Concept[])[], hasFiles: boolean, folder?: Concept): Question {
  const said = clauses.flatMap(partsOf).flatMap(wordsOf);
  const isAboutFiles = hasFiles || said.some(isFormat);
  // A laptop is where the photos are, but "speed up my laptop" is no job on a file.
  const words = said.map(
    (one): Word =>
      one.standing === 'setting'
        ? { ...one, standing: !isAboutFiles && (one.role === 'object' || one.role === 'aim') ? 'essential' : 'aside' }
        : one,
  );
  if (folder && !isAboutFiles) words.push({ ...folder, role: 'reason', clause: 0, lead: 'purpose' });
  const formats = words.filter((one) => isFormat(one) && one.role !== 'verb');
  const sides = formats.filter(({ role, lead }) => role !== 'name' && lead !== 'purpose');
  return { words, formats, ...directionOf(sides, hasFiles) };
}

/** Parts a clause at words such as "but". */
function partsOf(concepts: readonly Concept[]): Concept[][] {
  const parts: Concept[][] = [[]];
  for (const concept of concepts) {
    if (concept.grammar === 'clause') parts.push([]);
    else parts.at(-1)?.push(concept);
  }
  return parts;
}

export function wordsOf(concepts: readonly Concept[], clause: number): Word[] {
  const words: Word[] = [];
  let role: Role = 'verb';
  let lead: Grammar | undefined;
  for (const [at, concept] of concepts.entries()) {
    const { grammar, standing } = concept;
    if (isTelling(concept)) {
      if (role === 'verb' && isFormat(concept) && !isAction(concept, concepts[at + 1])) role = 'object';
      const isName = role !== 'verb' && role !== 'reason' && namesFormat(concepts.slice(at));
      words.push({ ...concept, role: isName ? 'name' : role, clause, lead });
      if (role === 'verb' && (standing !== 'aside' || concept.senses.length > 0)) role = 'object';
    } else if (grammar === 'request' && role !== 'reason') {
      [role, lead] = ['object', undefined];
    } else if (role === 'verb') {
      if (grammar === 'article') role = 'story';
    } else if (
      words.length > 0 &&
      grammar !== 'clause' &&
      grammar &&
      !['filler', 'article', 'request'].includes(grammar)
    ) {
      lead = grammar;
      if (grammar === 'purpose') role = 'reason';
      else if (role !== 'reason' && role !== 'story')
        role = grammar === 'target' || grammar === 'means' ? 'aim' : 'place';
    }
  }
  return words;
}

/** "Zip" is a verb in "zip my notes", and not in "zip to tar". */
function isAction({ senses, types }: Concept, next: Concept | undefined): boolean {
  return senses.some((one) => !types.includes(one)) && (next?.grammar === 'article' || next?.standing === 'aside');
}

/** Whether the first concept only says which files are meant, as in "holiday photos". */
function namesFormat(concepts: readonly Concept[]): boolean {
  const head = concepts.slice(1).find((one) => isFormat(one) || !isTelling(one));
  const types = concepts[0]?.types ?? [];
  // "Lecture slides" are slides, but "heic jpg" are two formats.
  return (
    head !== undefined &&
    isFormat(head) &&
    (types.length === 0 || (types.length > 2 && !types.some((one) => head.types.includes(one))))
  );
}

function directionOf(formats: readonly Word[], hasFiles: boolean): Pick<Question, 'source' | 'target'> {
  const led = (lead: Grammar): Word | undefined => {
    const last = formats.findLast((one) => one.lead === lead);
    // In "png image to pdf file" each side is one thing, and its narrowest format counts.
    return narrowest(formats.filter((one) => one.lead === lead && one.clause === last?.clause));
  };
  const besides = (word: Word): Word | undefined =>
    narrowest(formats.filter((one) => one.lead !== word.lead && one.types[0] !== word.types[0]));
  const [target, source] = [led('target'), led('source')];
  if (target) return { source: source ?? besides(target), target };
  const [first, second] = formats.filter(
    (one, at) => formats.findIndex(({ types }) => types[0] === one.types[0]) === at,
  );
  // In "da heic a jpg" the second small word is an article too.
  if (source && !(first?.lead === 'source' && second)) return { source, target: besides(source) };
  if (!first || !second || first.types.some((type) => second.types.includes(type)))
    return hasFiles ? { source: undefined, target: first } : { source: narrowest(formats), target: undefined };
  return { source: first, target: second };
}

function narrowest(formats: readonly Word[]): Word | undefined {
  return formats.toSorted((a, b) => a.types.length - b.types.length)[0];
}
