import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { WEIGHT } from '../../src/detect/evidence.js';
import { bytes, detecting } from './detecting.js';

const FRENCH = "Le garçon a mangé une crème brûlée près de la fenêtre, et il était très content de l'été.\n";
const RUSSIAN = 'Это обычный текст на русском языке, и он достаточно длинный, чтобы узнать его кодировку.\n';
const JAPANESE = 'これは日本語の文章です。文字コードを調べるために、少し長く書いています。\n';

test.each([
  ['image/svg+xml', '<?xml version="1.0"?>\n<!-- <html> -->\n<!DOCTYPE svg [<!ENTITY a "b">]>\n<svg width="1"/>'],
  ['image/svg+xml', '<s:svg xmlns:s="http://www.w3.org/2000/svg"></s:svg>'],
  ['application/xml', '<?xml version="1.0"?><orders><svg/></orders>'],
  ['application/xml', '<orders><order/></orders>\n'],
  ['application/atom+xml', '<feed xmlns="http://www.w3.org/2005/Atom"></feed>'],
  ['application/gpx+xml', '<?xml version="1.0"?><gpx version="1.1"></gpx>'],
  ['application/xhtml+xml', '<?xml version="1.0"?><html xmlns="http://www.w3.org/1999/xhtml"></html>'],
  ['text/html', '<!doctype html><title>Hi</title>'],
  ['text/html', '<div class="note"><p>A fragment</div>'],
  ['application/json', '{\n  "a": [1, 2]\n}\n'],
  ['application/json', '[1, 2, 3]'],
  ['application/json', JSON.stringify(Array(3000).fill({ name: 'longer than the head' }))],
  ['application/json5', '{ // note\n  a: 1,\n}'],
  ['application/geo+json', '{"type": "FeatureCollection", "features": []}'],
  ['application/x-ipynb+json', '{"cells": [], "nbformat": 4}'],
  ['application/jsonl', '{"a": 1}\n{"a": 2}\n'],
  ['application/jsonl', '{"a": 1}\r\n'.repeat(3000)],
  ['text/csv', 'name,note\nAda,"one, two\nthree"\nBob,four\n'],
  ['text/csv', 'Sales\r\nitem;price\r\ntea;1,50\r\nmilk;0,90\r\n'],
  ['text/csv', 'Sales\nMade on Monday\n \na,b,c\n1,2,3\n4,5,6\n7,8,9\n'],
  ['text/tab-separated-values', 'a\tb\n1\t2\n'],
  ['application/x-subrip', '1\r\n00:00:01,000 --> 00:00:02,000\r\nHello\r\n'],
  ['text/vtt', 'WEBVTT\n\n00:01.000 --> 00:02.000\nHello\n'],
  ['text/x-ssa', '[Script Info]\nScriptType: v4.00+\n'],
  ['text/x-lrc', '[ti:Song]\n\n[00:01.00]Hello\n'],
  ['text/calendar', 'BEGIN:VCALENDAR\r\nVERSION:2.0\r\nEND:VCALENDAR\r\n'],
  ['text/vcard', 'BEGIN:VCARD\nVERSION:4.0\nEND:VCARD\n'],
  ['message/rfc822', 'From: a@example.org\nSubject: Hello\n\nText\n'],
  ['application/x-sh', '#!/bin/bash\necho hi\n'],
  ['text/x-python', '#!/usr/bin/env -S A=1 python3.12 -u\n'],
  ['text/javascript', '#! /usr/bin/node\n'],
  ['text/x-c', '#include <stdio.h>\n'],
  ['text/markdown', '# Title\n\nSee [the manual](docs/manual.md).\n'],
  ['text/x-tex', '\\documentclass{article}\n'],
  ['text/x-diff', '--- a\n+++ b\n@@ -1 +1 @@\n-x\n+y\n'],
  ['application/yaml', 'name: test\nsteps:\n  - one\n'],
  ['application/toml', '[package]\nname = "a"\n'],
  ['application/n-quads', '<a:s> <a:p> "o" <a:g> .\n'],
  ['text/plain', 'BMW makes cars, and this is a note about them.\n'],
  ['text/plain', 'GIF89a is the name of a format.\n'],
  ['text/plain', 'ID3 tags hold titles.\n'],
  ['text/plain', 'MZ are two initials.\n'],
  ['text/plain', '[section]\nkey=value\n'],
  ['text/plain', '{not JSON at all}\n'],
  ['text/plain', 'Dear Ada, I hope that you are well.\nAs for me, I have been very busy.\n'],
  ['text/plain', 'One stray \0 control character.\n'],
  ['text/plain', '\x1b[31mred\x1b[0m and \x1b[32mgreen\x1b[0m\n'],
])('text with no name is recognised as %s (case %#), in UTF-8 and UTF-16', async (expected, text) => {
  const { typeOf } = await detecting();
  expect(await typeOf(text)).toBe(expected);
  expect(await typeOf(Buffer.from(`\ufeff${text}`, 'utf16le'))).toBe(expected);
});

test.each([
  ['us-ascii', 'plain\n', false],
  ['utf-8', FRENCH, false],
  ['utf-8', `a${'é'.repeat(20_000)}`, false],
  ['utf-8', 'plain\n', true],
  ['utf-16le', FRENCH, true],
  ['utf-16le', FRENCH, false],
  ['utf-16be', FRENCH, false],
  ['utf-16be', JAPANESE, true],
  ['utf-32le', FRENCH, true],
  ['iso-8859-1', FRENCH, false],
  ['windows-1252', `“${FRENCH}” costs 5 €`, false],
  ['windows-1251', RUSSIAN, false],
  ['koi8-r', RUSSIAN, false],
  ['shift_jis', JAPANESE, false],
])('text in %s is plain text with that charset (case %#)', async (charset, text, addBOM) => {
  const { detect } = await detecting();
  expect(await detect(iconv.encode(text, charset, { addBOM }))).toMatchObject({ type: 'text/plain', charset });
});

test('a declared encoding counts, unless the bytes or a byte-order mark refute it', async () => {
  const { detect } = await detecting();
  const xml = (encoding) => `<?xml version="1.0" encoding="${encoding}"?><a>caf\xe9 au lait</a>`;
  expect((await detect(bytes(xml('ISO-8859-15')))).charset).toBe('iso-8859-15');
  expect((await detect(bytes(xml('UTF-8')))).charset).toBe('iso-8859-1');
  expect((await detect(`\ufeff${xml('ISO-8859-15')}`)).charset).toBe('utf-8');
  expect((await detect('<html><meta charset="koi8-r">')).charset).toBe('koi8-r');
});

test('the first preferred encoding that the bytes fit is chosen', async () => {
  const { detect } = await detecting({ encodings: { preferred: ['UTF8', 'ISO-8859-15'] } });
  expect((await detect('plain')).charset).toBe('utf-8');
  expect((await detect(bytes(FRENCH))).charset).toBe('iso-8859-15');
});

test('content in no supported encoding is not text', async () => {
  const { typeOf } = await detecting({ encodings: { supported: ['utf-8', 'utf-16'] } });
  expect(await typeOf(FRENCH)).toBe('text/plain');
  expect(await typeOf(iconv.encode(FRENCH, 'utf-16be'))).toBe('text/plain');
  expect(await typeOf(bytes(FRENCH))).toBe('application/octet-stream');
});

test('an empty list of supported encodings turns text detection off', async () => {
  const { typeOf } = await detecting({ encodings: { supported: [] } });
  expect(await typeOf('plain')).toBe('application/octet-stream');
});

test('a misspelled encoding is refused', async () => {
  const { typeOf } = await detecting({ encodings: { preferred: ['utf-9'] } });
  await expect(typeOf('plain')).rejects.toThrow('"utf-9" is not a known encoding');
});

test('a registered handler may change the type and the charset, and a removed one is silent', async () => {
  const { detection, detect, typeOf } = await detecting();
  const recipe = { type: 'text/x-recipe', weight: WEIGHT.clear, reason: 'is a recipe', charset: 'iso-8859-2' };
  detection.textHandlers.register({ name: 'recipe', refine: ({ text }) => (/^Take/.test(text) ? recipe : undefined) });
  expect(await detect('Take two eggs.')).toMatchObject({ type: 'text/x-recipe', charset: 'iso-8859-2' });
  detection.textHandlers.remove('json');
  expect(await typeOf('{"a": 1}')).toBe('text/plain');
});

test('one stray byte leaves a text UTF-8', async () => {
  const { detect } = await detecting();
  expect((await detect(Buffer.concat([Buffer.from('Perché è così, più tardi '), Buffer.of(0xe9, 10)]))).charset).toBe(
    'utf-8',
  );
});
