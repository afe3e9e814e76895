import { readdirSync, readFileSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { transform } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { decodeDocument } from '../../src/rdf/decode.js';
import { readRdf } from '../../src/rdf/read-rdf.js';
import { lacks } from '../support/programs.js';
import { ROOT, sandbox } from '../support/sandbox.js';

const LONGEST_VALUE = 400;
const FOLDER = join(ROOT, 'descriptors');
const FILES = readdirSync(FOLDER, { recursive: true }).filter(
  (name) => statSync(join(FOLDER, name)).isFile() && !name.includes('__pycache__'),
);
const isDescriptor = (name) => /\.(rdf|ttl)$/.test(name);

/** A parser that is a program. `words` gives its arguments, with which it reads the script and runs none of it. */
const by = (program, words, bad) => ({
  needs: [program],
  bad,
  async parse(path, box) {
    const { failed, stderr } = await box.exec(program, words(path, box), { env: { SCRIPT: path } });
    // Miller exits with 0 after a parse alone, whatever it found.
    if (failed || stderr.includes('cannot parse')) throw new Error(stderr);
  },
});
const xml = by('xmllint', (path) => ['--noout', '--nonet', path], '<a>');
const perl = by('perl', (path) => ['-c', path], 'sub {');
const jq = by(
  'jq',
  (path, box) => {
    const module = readFileSync(path, 'utf8');
    const variables = (module.match(/(?<=\$)[a-z]\w*/g) ?? []).flatMap((name) => ['--arg', name, '']);
    return [...variables, '-f', box.write('program.jq', `${module}\n.`)];
  },
  'def a: [ .;',
);

/** By extension. Each has a `bad` script, which shows that it can refuse one. */
const PARSERS = {
  '.lua': by('pandoc', (_, box) => ['-L', box.write('check.lua', "assert(loadfile(os.getenv('SCRIPT')))")], 'if then'),
  '.awk': by('awk', (path, box) => ['-f', box.write('stop.awk', 'BEGIN { exit } END { exit }\n'), '-f', path], '{ ('),
  '.jq': jq,
  '.mlr': by('mlr', (path) => ['-n', 'put', '-X', '-f', path], '$a = ('),
  '.py': by('python3', (path) => ['-c', 'import sys; compile(open(sys.argv[1], "rb").read(), "", "exec")', path], '('),
  '.sh': by('sh', (path) => ['-n', path], 'if'),
  '.js': by('node', (path) => ['--check', path], '('),
  '.pl': perl,
  '.config': perl,
  '.ps': by(
    'gs',
    (path) => ['-q', '-dNODISPLAY', '-dBATCH', `--permit-file-read=${path}`, `-sScript=${path}`, '-c', POSTSCRIPT_SCAN],
    '{ (',
  ),
  '.xml': xml,
  '.xsl': xml,
  '.xcu': xml,
  '.svg': xml,
  '.html': by('xmllint', (path, box) => ['--noout', box.write('page.xml', wrapped(path))], '<p><b></p>'),
  '.json': { needs: [], bad: '{', parse: (path) => JSON.parse(readFileSync(path, 'utf8')) },
  '.css': {
    needs: [],
    bad: 'p { color red }',
    async parse(path) {
      const { warnings } = await transform(readFileSync(path, 'utf8'), { loader: 'css' });
      if (warnings.length > 0) throw new Error(warnings[0].text);
    },
  },
  '.icc': by('exiftool', (path) => ['-if', '$ColorSpaceData', path], 'text'),
  '.png': { needs: [], bad: 'text', parse: async (path) => (await import('sharp')).default(path).raw().toBuffer() },
};
const POSTSCRIPT_SCAN = '/script Script (r) file def { script token { pop } { exit } ifelse } loop';

/** A fragment of HTML as one XML element. */
function wrapped(path) {
  const fragment = readFileSync(path, 'utf8').replace(/<!doctype[^>]*>/i, '');
  return `<page>${fragment.replace(/<((?:meta|link|br|hr|img)\b[^>]*?)\/?>/g, '<$1/>')}</page>`;
}

test('every file beside the descriptors is of a kind that a parser here reads', () => {
  const others = FILES.filter((name) => !isDescriptor(name) && !/\.(owl|md|txt)$/.test(name));
  expect(others.filter((name) => !(extname(name) in PARSERS))).toEqual([]);
});

for (const [extension, { needs, bad, parse }] of Object.entries(PARSERS)) {
  const scripts = FILES.filter((name) => name.endsWith(extension));
  if (scripts.length === 0) continue;
  describe.skipIf(lacks(...needs))(`the parser of ${extension} files`, () => {
    test.each(scripts)('reads %s', (name) => parse(join(FOLDER, name), sandbox()));

    test('refuses a bad one', async () => {
      const box = sandbox();
      await expect(async () => parse(box.write(`bad${extension}`, bad), box)).rejects.toThrow();
    });
  });
}

test.each(FILES.filter(isDescriptor))(`no value or entity of %s has more than ${LONGEST_VALUE} characters`, (name) => {
  const bytes = readFileSync(join(FOLDER, name));
  const { statements } = readRdf(bytes, { base: 'file:///descriptor' });
  const entities = decodeDocument(bytes).text.matchAll(/<!ENTITY\s+\S+\s+(["'])(.*?)\1/gs);
  const values = [...statements.map(({ quad }) => quad.object.value.trim()), ...[...entities].map((found) => found[2])];
  expect(values.filter(({ length }) => length > LONGEST_VALUE).map((value) => value.slice(0, 60))).toEqual([]);
});
