// Scores type detection beside file(1), gio and the npm packages: node bench/accuracy.js [--misses] FOLDER
// FOLDER holds files/ and labels.tsv, whose rows under a header are: file name, tab, accepted types with commas.
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { execaSync } from 'execa';
import { fileTypeFromFile } from 'file-type';
import mime from 'mime';

const SFLUX = join(import.meta.dirname, '../bin/sflux.js');

const { values, positionals } = parseArgs({ options: { misses: { type: 'boolean' } }, allowPositionals: true });
const [folder] = positionals;
if (!folder || !existsSync(join(folder, 'labels.tsv'))) {
  console.error('usage: node bench/accuracy.js [--misses] FOLDER   (the folder that holds labels.tsv and files/)');
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), 'sflux-accuracy-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));
const [home, unnamed] = ['home', 'unnamed'].map((name) => join(scratch, name));
for (const path of [home, unnamed]) mkdirSync(path);

const [, ...rows] = readFileSync(join(folder, 'labels.tsv'), 'utf8').split(/\r?\n/).filter(Boolean);
const samples = rows.map((row, index) => {
  const [name, labels] = row.split('\t');
  const paths = { 'real names': resolve(folder, 'files', name), 'names removed': join(unnamed, `sample${index}`) };
  copyFileSync(paths['real names'], paths['names removed']);
  return { name, accepted: labels.split(',').map(bare), paths };
});

/** With an empty home, so that nobody's own overrides or rules count. */
function linesOf(program, args, env = {}) {
  const clean = { PATH: process.env.PATH, HOME: home, LC_ALL: 'C', ...env };
  return execaSync(program, args, { env: clean, extendEnv: false, lines: true }).stdout;
}

async function npmPackages(path) {
  const found = await fileTypeFromFile(path).catch(() => undefined);
  return found?.mime ?? mime.getType(path) ?? 'application/octet-stream';
}

const sflux = (env) => (paths) => linesOf(process.execPath, [SFLUX, 'type', '-b', ...paths], env);
const CONTENDERS = {
  file: (paths) => linesOf('file', ['--brief', '--mime-type', ...paths]),
  gio: (paths) =>
    linesOf('gio', ['info', '--attributes=standard::content-type', ...paths]).flatMap(
      (line) => /^ +standard::content-type: (.*)/.exec(line)?.[1] ?? [],
    ),
  'file-type, then mime': (paths) => Promise.all(paths.map(npmPackages)),
  sflux: sflux({}),
  'sflux, no freedesktop database': sflux({ XDG_DATA_DIRS: home }),
};

function bare(type) {
  return type.split(';')[0].trim().toLowerCase();
}

async function score(contender, naming) {
  const answers = await CONTENDERS[contender](samples.map(({ paths }) => paths[naming]));
  if (answers.length !== samples.length) throw new Error(`${contender} gave ${answers.length} answers`);
  const misses = samples
    .map((sample, index) => ({ ...sample, answer: bare(answers[index]) }))
    .filter(({ accepted, answer }) => !accepted.includes(answer));
  for (const { name, answer, accepted } of values.misses && contender.startsWith('sflux') ? misses : []) {
    console.error(`${contender}, ${naming}: ${name} is ${accepted[0]}, not ${answer}`);
  }
  const right = samples.length - misses.length;
  return `${((100 * right) / samples.length).toFixed(1)}% (${right})`;
}

const table = [`| ${samples.length} files | real names | names removed |`, '|---|---|---|'];
for (const contender of Object.keys(CONTENDERS)) {
  try {
    table.push(
      `| ${contender} | ${await score(contender, 'real names')} | ${await score(contender, 'names removed')} |`,
    );
  } catch (error) {
    if (error.code !== 'ENOENT') throw error;
    table.push(`| ${contender} | not installed | |`);
  }
}
console.log(table.join('\n'));
