import { existsSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { lacks } from '../../support/programs.js';
import { openTerminal } from '../../support/terminal.js';
import { AWKWARD_NAMES, desk, STAMPER } from './desk.js';

// In each shell, a function hides sflux from the line that is entered, and writes its words down instead.
const SHELLS = {
  bash: {
    line: 'bash --noprofile --rcfile ~/rc',
    rc: (load) => `PS1='ready> '\nsflux() { record "$@"; }\n${load}`,
    load: 'eval "$(command sflux completion bash)"',
  },
  zsh: {
    line: 'mv ~/rc ~/.zshrc; zsh -d',
    rc: (load) => `PS1='ready> '\nbindkey -e\nsflux() { record "$@"; }\n${load}`,
    load: 'eval "$(command sflux completion zsh)"',
  },
  fish: {
    line: `fish --no-config -C 'source ~/rc'`,
    rc: (load) => `function fish_prompt; echo 'ready> '; end\nfunction sflux; record $argv; end\n${load}`,
    load: 'command sflux completion fish | source',
  },
};

// ⇥ is Tab. ◂ takes the cursor back over what follows it, before the Tab.
const CASES = [
  ['a command', 'conv⇥', ['convert']],
  ['a command after a common option', '--lang it pic⇥', ['--lang', 'it', 'pick']],
  ['a verb', 'resi⇥', ['resize']],
  ['a recipe', 'webPh⇥', ['webPhoto']],
  ['an operation without run', 'zzSta⇥', ['zzStamp']],
  ['a file in place of a command', 'photo.j⇥', ['photo.jpg']],
  ['a file after a verb and a flag', 'resize --width 9 pho⇥', ['resize', '--width', '9', 'photo.jpg']],
  ["a parameter's flag", 'zzStamp --cop⇥', ['zzStamp', '--copies']],
  ["a flag's choice", 'zzStamp --ink b⇥', ['zzStamp', '--ink', 'blue']],
  ['a further step', 'flip --then rota⇥', ['flip', '--then', 'rotate']],
  ["a further step's flag", 'flip --then rotate --ang⇥', ['flip', '--then', 'rotate', '--angle']],
  ['an application to install', 'apps --install jq ghosts⇥', ['apps', '--install', 'jq', 'ghostscript']],
  ['a subcommand', 'meta fin⇥', ['meta', 'find']],
  ["a subcommand's flag", 'meta set --prop⇥', ['meta', 'set', '--property']],
  ['a flag', 'run --skip⇥', ['run', '--skip-existing']],
  ['a common flag', 'ops --desc⇥', ['ops', '--descriptors']],
  ['a shell', 'completion z⇥', ['completion', 'zsh']],
  ['an operation', 'run imageRot⇥', ['run', 'imageRotation']],
  ['an operation in any case', 'run imagerot⇥', ['run', 'imageRotation']],
  ['the operation that fits a text', 'run zzS⇥◂ letter.txt', ['run', 'zzStamp', 'letter.txt']],
  ['the operation that fits a photo', 'run zzS⇥◂ photo.jpg', ['run', 'zzShade', 'photo.jpg']],
  ['the operation that fits a quoted file', "run zzS⇥◂ 'two words.txt'", ['run', 'zzStamp', 'two words.txt']],
  ['the operation that fits a pattern', 'run zzS⇥◂ ph*.jpg', ['run', 'zzShade', 'photo.jpg']],
  ['a parameter, ready for its value', 'run zzStamp -p cop⇥3', ['run', 'zzStamp', '-p', 'copies=3']],
  ['a choice', 'run zzStamp -p ink=b⇥', ['run', 'zzStamp', '-p', 'ink=blue']],
  ['a choice after --param=', 'run zzStamp --param=dated=t⇥', ['run', 'zzStamp', '--param=dated=true']],
  ['a file as a value', 'run imageWatermark -p mark=two⇥', ['run', 'imageWatermark', '-p', 'mark=two words.txt']],
  ["the operation's application", 'run zzStamp --app zz⇥', ['run', 'zzStamp', '--app', 'zzstamper']],
  ['an application to describe', 'info zzmi⇥', ['info', 'zzmissing']],
  ['a type that the file can become', 'convert photo.jpg --to=tif⇥', ['convert', 'photo.jpg', '--to=tiff']],
  [
    'only a type that the operation writes',
    'run zzShade photo.jpg --to j⇥',
    ['run', 'zzShade', 'photo.jpg', '--to', 'jpg'],
  ],
  ['the next type of a list', 'run imageConversion --to png,tif⇥', ['run', 'imageConversion', '--to', 'png,tiff']],
  ['a MIME type', 'ops --type image/web⇥', ['ops', '--type', 'image/webp']],
  ['a folder, and no file', 'run zzStamp -d let⇥', ['run', 'zzStamp', '-d', expect.stringMatching(/^letters\/?$/)]],
  ['a file with a space', 'ops two⇥', ['ops', AWKWARD_NAMES[0]]],
  ['a file in an open quote', "ops 'two w⇥", ['ops', AWKWARD_NAMES[0]]],
  ['a file with quotes', 'pick it⇥', ['pick', AWKWARD_NAMES[1]]],
  ['a file that looks like code', 'type \\$⇥', ['type', AWKWARD_NAMES[2]]],
  ['a file that looks like a flag', 'ops ./-⇥', ['ops', `./${AWKWARD_NAMES[3]}`]],
  ['a file with a line break', 'run zzStamp lin⇥', ['run', 'zzStamp', AWKWARD_NAMES[4]]],
  ['nothing for a number', 'run -j pho⇥', ['run', '-j', 'pho']],
];

async function openShell(box, shell, { load = SHELLS[shell].load, whenFinished } = {}) {
  for (const name of AWKWARD_NAMES) box.write(name, 'Hello\n');
  box.write('letters/a.txt', 'Hello\n');
  box.write('../home/rc', SHELLS[shell].rc(load));
  box.program(
    'record',
    `const fs = require('fs'), to = process.env.HOME + '/words';
     fs.writeFileSync(to + '~', JSON.stringify(process.argv.slice(2))); fs.renameSync(to + '~', to);`,
  );
  const terminal = await openTerminal(box, SHELLS[shell].line, { columns: 120, rows: 50, whenFinished });

  /** Types the keys, enters the line, and gives the words that sflux would have got. */
  async function enter(keys) {
    await box.exec('rm', ['-f', `${box.home}/words`]);
    await terminal.waitFor(/ready>$/);
    const [before, after = ''] = keys.split('⇥◂');
    await terminal.type(`sflux ${before.replace('⇥', '\t')}${after}${'\x02'.repeat(after.length)}${after && '\t'}\r`);
    await terminal.until('the words', () => existsSync(`${box.home}/words`));
    return JSON.parse(box.read('../home/words'));
  }
  return { terminal, enter };
}

describe.each(Object.keys(SHELLS))('%s', (shell) => {
  describe.skipIf(lacks('tmux', shell))('completes', () => {
    const cleanups = [];
    const whenFinished = (cleanup) => cleanups.unshift(cleanup);
    const session = {};
    beforeAll(async () => {
      Object.assign(session, await openShell(desk(whenFinished), shell, { whenFinished }));
    });
    afterAll(async () => {
      for (const cleanup of cleanups) await cleanup();
    });

    // fish hides what follows the cursor from a completion.
    test.each(CASES.filter(([title]) => shell !== 'fish' || !title.includes('that fits')))(
      '%s: %s',
      async (_, keys, words) => {
        expect(await session.enter(keys)).toEqual(words);
      },
    );
  });
});

test.skipIf(lacks('tmux', 'zsh', 'fish')).each([
  ['bash', '\t\t'],
  ['zsh', '\t'],
  // A key binding sees the whole line, so this is what a fish that hides nothing would get.
  ['fish', '\x0f'],
])('%s is offered the installed operations that fit the file after an empty word', async (shell, keys) => {
  const binding = shell === 'fish' ? `; bind \\co '__sflux_ask; echo (__sflux_items)'` : '; LISTMAX=1000';
  const { terminal } = await openShell(desk(), shell, { load: SHELLS[shell].load + binding });
  await terminal.waitFor('ready>');
  await terminal.type(`sflux run  letter.txt${'\x02'.repeat(11)}${keys}`);
  await terminal.waitFor('zzStamp');
  expect(await terminal.waitFor('textReplace')).not.toMatch(/zzShade|zzAbsent|imageRotation/);
});

test.skipIf(lacks('tmux', 'zsh'))('zsh loads a saved script from its fpath', async () => {
  const load = 'command sflux completion zsh > ~/_sflux; fpath+=(~); autoload -Uz compinit; compinit -u';
  const { enter } = await openShell(desk(), 'zsh', { load });
  expect(await enter('run imageRot⇥')).toEqual(['run', 'imageRotation']);
});

test.skipIf(lacks('tmux', '/usr/share/bash-completion/bash_completion'))(
  'bash-completion loads a saved script',
  async () => {
    const folder = '~/.local/share/bash-completion/completions';
    const load = `mkdir -p ${folder}; command sflux completion bash > ${folder}/sflux; . /usr/share/bash-completion/bash_completion`;
    const { enter } = await openShell(desk(), 'bash', { load });
    expect(await enter('run zzStamp -p ink=b⇥')).toEqual(['run', 'zzStamp', '-p', 'ink=blue']);
  },
);

test.skipIf(lacks('tmux'))('bash completes a file after a redirection, and quotes a choice', async () => {
  const box = desk();
  box.share('stamper.rdf', STAMPER.replace('blue', '$(blue);'));
  const { enter } = await openShell(box, 'bash');
  expect(await enter('run < pho⇥')).toEqual(['run']);
  expect(await enter('run zzStamp -p ink=\\$⇥')).toEqual(['run', 'zzStamp', '-p', 'ink=$(blue);']);
});
