import { expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { bytes, detecting, JPEG, NOISE } from './detecting.js';

const PACKAGE = `<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-widget">
    <alias type="application/x-old-widget"/><sub-class-of type="application/zip"/>
    <glob pattern="*.widget"/><glob pattern="Widgetfile"/><glob pattern="widget-[0-9]*"/>
    <glob pattern="*.WDGT" case-sensitive="true"/><glob pattern="*.bin"/><glob pattern="*.shared" weight="40"/>
    <magic><match type="string" offset="2:20" value="WIDGET">
      <match type="big16" offset="0" value="0x0100" mask="0xff00"/>
    </match></magic>
  </mime-type>
  <mime-type type="application/x-gadget"><glob pattern="*.shared" weight="60"/></mime-type>
</mime-info>`;

async function withDatabase() {
  const setting = await detecting({}, { 'share/mime/packages/test.xml': PACKAGE });
  await setting.box.exec('update-mime-database', ['share/mime'], { reject: true });
  return setting;
}

const withTool = test.skipIf(lacks('update-mime-database'));

withTool('globs match by suffix, whole name, pattern, letter case and weight', async () => {
  const { typeOf } = await withDatabase();
  for (const name of ['a.WIDGET', 'Widgetfile', 'widget-7x', 'a.WDGT']) {
    expect(await typeOf(NOISE, name), name).toBe('application/x-widget');
  }
  expect(await typeOf(NOISE, 'a.WdgT')).toBe('application/octet-stream');
  expect(await typeOf(NOISE, 'a.shared')).toBe('application/x-gadget');
});

withTool('a glob neither claims a .bin nor beats clear content', async () => {
  const { typeOf } = await withDatabase();
  expect(await typeOf(NOISE, 'a.bin')).toBe('application/octet-stream');
  expect(await typeOf(JPEG, 'a.widget')).toBe('image/jpeg');
});

withTool('magic matches with ranges, masks and nested rules', async () => {
  const { typeOf } = await withDatabase();
  expect(await typeOf(bytes('\x01\x07\0\0\0WIDGET'))).toBe('application/x-widget');
  expect(await typeOf(bytes('\x02\x07\0\0\0WIDGET'))).toBe('application/octet-stream');
});

withTool('aliases, parents and names are taken from the database', async () => {
  const { types } = await withDatabase();
  expect(types.canonical('application/x-old-widget')).toBe('application/x-widget');
  expect(types.ancestors('application/x-widget')).toContain('application/zip');
  expect(types.known()).toContain('application/x-gadget');
});

test('a damaged database costs only its own answers', async () => {
  const damaged = Buffer.concat([bytes('MIME-Magic\0\n[50:a/b]\n>0=\xff'), NOISE]);
  const files = Object.fromEntries(['magic', 'globs2', 'aliases'].map((name) => [`share/mime/${name}`, damaged]));
  const { detect } = await detecting({}, files);
  expect((await detect(JPEG, 'a.widget', true)).type).toBe('image/jpeg');
});
