import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { openTerminal } from '../support/terminal.js';
import { album, RENDERING } from './photos.js';

describe.skipIf(lacks('tmux', 'exiftool', 'exiv2'))('meta edit', () => {
  test('shows fields, help and the photo, and writes nothing until applied', async () => {
    const box = await album('a.jpg');
    const before = box.bytes('a.jpg');
    const terminal = await openTerminal(box, 'FORCE_COLOR=2 sflux meta edit a.jpg > out');
    expect(await terminal.waitFor('A short name for the photo')).toMatch(/\[Dublin Core\].*Title +▀{20}/s);
    // The quadrants' red, green, blue and yellow, among a terminal's 256 colours.
    expect(await terminal.screen({ colors: true })).toMatch(/38;5;167m.*38;5;71m.*38;5;61m.*38;5;221m/s);
    await terminal.type('\rLake <&> 湖\x1b\rat dawn\r');
    await terminal.waitFor(/not applied.*\*Title +Lake <&> 湖↵at dawn/s);
    expect(box.bytes('a.jpg')).toEqual(before);

    await box.exec('exiv2', ['-M', 'set Xmp.dc.source meanwhile', 'a.jpg']);
    await terminal.type('aq');
    expect(await terminal.ended()).toMatchObject({ status: 0, restored: true });
    expect(await box.exiv2('a.jpg')).toEqual({
      'dc.title': 'lang="x-default" Lake <&> 湖\nat dawn',
      'dc.source': 'meanwhile',
    });
    expect(box.read('out')).toBe('a.jpg\n');
  });

  test('moves between piped photos, carries persistent fields and offers earlier values', async () => {
    const box = await album('a.jpg', 'b.jpg', 'c.jpg');
    const untouched = box.bytes('b.jpg');
    const terminal = await openTerminal(box, 'ls | sflux meta edit');
    await terminal.waitFor('1/3');
    await terminal.type('\rFirst\r\x1b[B\x1b[B\rsun; a;;b\r an');
    expect(await terminal.waitFor('2/3')).toMatch(/\[ \] Title +[▀\n].*\[x\]\*Keywords +sun; a;b/s);
    await terminal.type('\rnot kept\rn');
    await terminal.waitFor('Your changes are not applied');
    await terminal.type('y');
    expect(await terminal.waitFor('3/3')).toMatch(/Keywords +sun; a;b /);
    await terminal.type('b');
    await terminal.waitFor('2/3');
    await terminal.type('ja.j\r');
    await terminal.waitFor(/1\/3 +a.jpg/);
    await terminal.type(' q');
    await terminal.ended();
    expect(await box.exiv2('a.jpg')).toEqual({ 'dc.title': 'lang="x-default" First', 'dc.subject': 'sun, a;b' });
    expect(box.bytes('b.jpg')).toEqual(untouched);

    const again = await openTerminal(box, 'sflux meta edit c.jpg');
    await again.waitFor('1/1');
    await again.type('\r');
    await again.waitFor(/First.*Title:/s);
    await again.type('\x1b[B!\raq');
    await again.ended();
    expect(await box.exiv2('c.jpg')).toEqual({ 'dc.title': 'lang="x-default" First!' });
  });

  test('a preset is filled in without replacing a value, and persistent fields outlast the form', async () => {
    const box = await album('a.jpg', 'b.jpg', 'c.jpg');
    box.write('s.rdf', RENDERING);
    await box.meta('schemas', 'add', 's.rdf');
    await box.meta('set', '-p', 'rendering:renderer=Cycles', 'b.jpg');
    const terminal = await openTerminal(box, 'sflux meta edit a.jpg b.jpg; sflux meta edit c.jpg');
    await terminal.waitFor('1/2');
    await terminal.type('lfr\r \rLac\r\x1b[D');
    expect(await terminal.waitFor(/\[x\]\*Moteur utilisé +POV-Ray/)).not.toContain('seed');
    await terminal.type('anaq');
    await terminal.waitFor('1/1');
    await terminal.type('aq');
    await terminal.ended();
    const title = 'lang="x-default" Lac, lang="fr" Lac';
    expect(await box.exiv2('a.jpg')).toEqual({ 'dc.title': title, 'rendering.renderer': 'POV-Ray' });
    expect(await box.exiv2('b.jpg')).toEqual({ 'dc.title': title, 'rendering.renderer': 'Cycles' });
    expect((await box.exiv2('c.jpg'))['dc.title']).toBe('lang="x-default" Lac');
  });

  test('a person entered for one photo is ticked for the next', async () => {
    const box = await album('a.jpg', 'b.jpg');
    const terminal = await openTerminal(box, 'sflux meta edit a.jpg b.jpg');
    await terminal.waitFor('1/2');
    await terminal.type('\x1b[D\rAda\rada@example.org\r\r\ran');
    await terminal.waitFor(/2\/2.*\[ \] Ada +ada@example.org/s);
    await terminal.type(' aq');
    await terminal.ended();
    expect(await box.exiv2('b.jpg')).toMatchObject({ 'foaf.depicts[1]/foaf:name': 'Ada' });
    expect(await box.exiv2('b.jpg')).toEqual(await box.exiv2('a.jpg'));
  });

  test('opens the viewer, and Ctrl-C restores the terminal and writes nothing', async () => {
    const box = await album('a.jpg');
    const before = box.bytes('a.jpg');
    box.program(
      'xdg-open',
      `require('node:fs').writeFileSync(${JSON.stringify(box.path('viewed'))}, process.argv.at(-1));`,
    );
    const terminal = await openTerminal(box, 'sflux meta edit a.jpg');
    await terminal.waitFor('1/1');
    await terminal.type('v\rhalf a title');
    await terminal.until(
      'the viewer',
      () => existsSync(box.path('viewed')) && box.read('viewed') === box.path('a.jpg'),
    );
    await terminal.press('C-c');
    expect(await terminal.ended()).toMatchObject({ status: 130, restored: true });
    expect(box.bytes('a.jpg')).toEqual(before);
  });

  test('Esc leaves a field as it was, pasted text is no command, and Ctrl-Z gives the terminal back', async () => {
    const box = await album('a.jpg');
    const terminal = await openTerminal(box, 'set -m; sflux meta edit a.jpg; read -p "stopped " _; fg');
    await terminal.waitFor('1/1');
    await terminal.type('\rdropped');
    await terminal.waitFor('Title: dropped');
    await terminal.press('Escape');
    await terminal.waitFor('q quit');
    await terminal.press('C-z');
    await terminal.answer('stopped');
    await terminal.waitFor('q quit');
    await terminal.type('\r\x1b[200~two\rquiet lines\x1b[201~\raq');
    expect(await terminal.ended()).toMatchObject({ status: 0, restored: true });
    expect(await box.exiv2('a.jpg')).toEqual({ 'dc.title': 'lang="x-default" two\nquiet lines' });
  });

  test('without a terminal it points to set', async () => {
    const box = await album('a.jpg');
    const { exitCode, stderr } = await box.sflux(['meta', 'edit', 'a.jpg'], { detached: true });
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining('sflux meta set')]);
  });
});
