import { anyOf, anyUndeclared, clear, type Evidence } from '../evidence.js';
import type { Sample } from '../sample.js';
import { zipContent, zipEntries } from './zip-entries.js';

const OFFICE = 'application/vnd.openxmlformats-officedocument';
const PAGES = 'application/vnd.apple.pages';
const NUMBERS = 'application/vnd.apple.numbers';
const KEYNOTE = 'application/vnd.apple.keynote';

/** Formats known by the name of a member. The first match decides. */
const MEMBERS = [
  [`${OFFICE}.wordprocessingml.document`, /^word\/(_rels\/)?document\d*\.xml/],
  [`${OFFICE}.spreadsheetml.sheet`, /^xl\/(_rels\/)?(workbook\.xml|worksheets\/.*\.xml)/],
  [`${OFFICE}.presentationml.presentation`, /^ppt\/(_rels\/)?(presentation\.xml|slides\/.*\.xml)/],
  ['model/3mf', /^3D\/[^/]*\.model$/i],
  [KEYNOTE, /^(index\.apxl|Index\/(Master|Template)?Slide[^/]*\.iwa)$/],
  ['application/vnd.android.package-archive', /^AndroidManifest\.xml$/],
  ['application/x-xpinstall', /^META-INF\/mozilla\.rsa$/],
  ['application/java-archive', /^META-INF\/MANIFEST\.MF$/],
  ['application/epub+zip', /^META-INF\/container\.xml$/],
  ['application/vnd.google-earth.kmz', /^doc\.kml$/],
] as const;

/** Formats whose marks are required, so that a zip without them is none of these, whatever it is called. */
const MARKED = /officedocument|macroenabled|opendocument|epub/;

type Read = (name: string, limit: number) => Promise<string>;

/** Tells the formats that are a zip inside apart. */
export async function zip(sample: Sample): Promise<Evidence> {
  const { entries, whole } = zipEntries(sample);
  // Some Windows programs write backslashes.
  const names = entries.map(({ name }) => name.replaceAll('\\', '/'));
  const read: Read = (name, limit) => zipContent(sample, entries[names.indexOf(name)], limit);
  const found =
    (await stated(read)) ?? (await officeOpenXml(names, read)) ?? byMember(names) ?? (await iWork(names, read));
  if (found) return found;
  const excludes = whole ? (type: string) => MARKED.test(type) : undefined;
  return clear('application/zip', 'starts with its signature', { allows: anyUndeclared, excludes });
}

/** OpenDocument, EPUB and others keep their type in a member called mimetype. */
async function stated(read: Read): Promise<Evidence | undefined> {
  const type = /^(application|image|model)\/[\w.+-]+?(?=PK|\s|$)/.exec(await read('mimetype', 256))?.[0];
  return type === undefined ? undefined : clear(type, 'is a zip that states this type');
}

/** ECMA-376 part 2: the content type of the main part names the format. */
async function officeOpenXml(names: readonly string[], read: Read): Promise<Evidence | undefined> {
  if (names.some((name) => /\.fdseq$/i.test(name))) {
    const open = (await read('_rels/.rels', 2048)).includes('openxps.org');
    return clear(open ? 'application/oxps' : 'application/vnd.ms-xpsdocument', 'is a zip of fixed pages');
  }
  const parts = await read('[Content_Types].xml', 8192);
  const main = /["'](application\/vnd\.[\w.-]{1,80})\.main(\+xml)?["']/.exec(parts)?.[1];
  const type = main?.replace(/^(application\/vnd\.ms-(word|excel|powerpoint).*\.macroEnabled)(Template)?$/, '$1.12');
  return type === undefined ? undefined : clear(type, 'is a zip whose main part has this type');
}

function byMember(names: readonly string[]): Evidence | undefined {
  for (const [type, pattern] of MEMBERS) {
    const name = names.find((other) => pattern.test(other));
    if (name === undefined) continue;
    // Templates and add-ons have the same members as the plain format.
    const allows: Evidence['allows'] = (other, types) => MARKED.test(other) || anyUndeclared(other, types);
    return clear(type, `is a zip that holds ${name}`, { allows });
  }
  return undefined;
}

/** Pages and Numbers have the same members; the first message in a Pages document is of type 10000. */
async function iWork(names: readonly string[], read: Read): Promise<Evidence | undefined> {
  const old = /<(sl|ls):document\b/.exec(await read('index.xml', 1024))?.[1];
  if (old) return clear(old === 'sl' ? PAGES : NUMBERS, "is an iWork '09 package");
  if (!names.some((name) => /^Index\/.*\.iwa$/.test(name))) return undefined;
  const start = (await read('Index/Document.iwa', 256)).slice(0, 32);
  const tables = start.length === 32 || names.some((name) => name.startsWith('Index/Tables/'));
  const type = tables && !start.includes('\x08\x90\x4e') ? NUMBERS : PAGES;
  return clear(type, 'is an iWork package', { allows: anyOf(PAGES, NUMBERS, KEYNOTE) });
}
