// Fits the weights in src/search/weights.ts to the tuned lists in test/search, or to the lists named, and writes them there.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const ROOT = join(import.meta.dirname, '..');
const TUNED = ['within-reach.txt', 'out-of-reach.txt', 'phrases.txt'].map((name) => join(ROOT, 'test/search', name));
/** Each phrase is tried without one in this many keywords. */
const FOLDS = 3;
const STEPS = 200;
/** How strongly each weight is drawn to 0. */
const DECAY = 0.15;

const source = await loadSource();
const catalog = await source.compileCatalog(source.shippedDescriptors());
const names = Object.keys(source.WEIGHTS);
const lists = process.argv.length > 2 ? process.argv.slice(2) : TUNED;
const lines = lists.flatMap((list) => readFileSync(list, 'utf8').match(/^[^#\n].*/gm));
const cases = Array.from({ length: FOLDS }, (_, fold) =>
  casesOf(
    lines.filter((_, at) => at % FOLDS === fold),
    thinned(fold),
  ),
);
const weights = fit(cases.flat(), Object.values(source.WEIGHTS));
const path = join(ROOT, 'src/search/weights.ts');
const rounded = (name) => Number(weights[names.indexOf(name)].toFixed(1));
writeFileSync(
  path,
  readFileSync(path, 'utf8').replace(/^ {2}(\w+): .*,$/gm, (_, name) => `  ${name}: ${rounded(name)},`),
);

async function loadSource() {
  const modules =
    'load/compile-catalog load/search-path resolve/context search/fit search/languages search/ranking search/weights';
  const contents = modules.replace(/\S+/g, "export * from './src/$&.ts';");
  // Two folders deep, where the source expects to be.
  const outfile = join(ROOT, 'dist/lib/fit-search.js');
  await build({ stdin: { contents, resolveDir: ROOT }, outfile, bundle: true, format: 'esm', packages: 'external' });
  return import(outfile).finally(() => rmSync(outfile));
}

/** The keywords were written with the lists in view. With some left out, a phrase is more like one that is new. */
function thinned(fold) {
  const thin = (phrases) =>
    phrases
      .split(',')
      .filter((_, at) => at % FOLDS !== fold)
      .join();
  const operations = catalog.operations.map((one) =>
    one.keywords?.en ? { ...one, keywords: { ...one.keywords, en: thin(one.keywords.en) } } : one,
  );
  return { ...source.createContext({ ...catalog, operations }), locate: () => ({}) };
}

/** For each phrase, its candidates with their evidence. "Nothing does it" is a candidate with none. */
function casesOf(lines, context) {
  const versionsOf = source.versionsFor(context.catalog);
  const rankers = new Map();
  return lines.flatMap((line) => {
    const [phrase, labels] = line.replace(/ ; .*/, '').split(' => ');
    const [words, extension] = phrase.split(' @');
    const versions = versionsOf(words);
    if (!rankers.has(versions))
      rankers.set(versions, source.createRanker(context, source.createFitter(context.types), versions));
    const { candidates } = rankers.get(versions)(
      words,
      extension ? context.types.declaredFor(extension).slice(0, 1) : [],
    );
    const found = candidates.slice(0, 30).map(({ entry, evidence }) => ({
      isRight: labels?.split(' | ').some((label) => `${labelOf(entry, context)} `.startsWith(`${label} `)),
      evidence: names.map((name) => Number(evidence[name] ?? 0)),
    }));
    const all = [...found, { isRight: !labels, evidence: names.map(() => 0) }];
    return all.some(({ isRight }) => isRight) ? [all] : [];
  });
}

function labelOf({ subject: { operation, example }, produces }, context) {
  return operation?.id ?? example?.words.join(' ') ?? `convert --to ${context.types.extensions(produces[0])[0]}`;
}

/** Makes the right candidates as likely as can be, by gradient descent with a step for each weight (RMSProp). */
function fit(cases, weights) {
  const squares = weights.map(() => 1);
  for (let step = 0; step < STEPS; step++) {
    const slopes = weights.map((weight) => DECAY * weight);
    for (const candidates of cases) {
      const odds = candidates.map(({ evidence }) =>
        Math.exp(evidence.reduce((sum, x, at) => sum + x * weights[at], 0)),
      );
      const all = odds.reduce((sum, x) => sum + x);
      const right = odds.reduce((sum, x, at) => (candidates[at].isRight ? sum + x : sum), 0);
      for (const [place, { isRight, evidence }] of candidates.entries()) {
        const error = odds[place] / all - (isRight ? odds[place] / right : 0);
        if (Math.abs(error) > 1e-5) for (const [at, x] of evidence.entries()) slopes[at] += error * x;
      }
    }
    for (const [at, slope] of slopes.entries()) {
      squares[at] = 0.9 * squares[at] + 0.1 * slope ** 2;
      weights[at] -= (0.06 * (1 - step / STEPS) * slope) / Math.sqrt(squares[at]);
    }
  }
  return weights;
}
