/** One text in several languages, by lower-case language tag; `''` holds the text that has no tag. */
export type Text = Readonly<Record<string, string>>;

/** Falls back from `it-CH` to `it`, then to English, then to any language. */
export function localize(text: Text, language: string): string | undefined {
  if (Object.hasOwn(text, language)) return text[language];
  const parts = language.toLowerCase().split('-');
  const tags = [...parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('-')), parts[0], 'en', ''];
  for (const [at, tag] of tags.entries()) {
    const regional = at >= parts.length;
    const key = Object.keys(text).find((key) => key === tag) ?? (regional ? regionalKey(text, tag) : undefined);
    if (key !== undefined) return text[key];
  }
  return Object.values(text)[0];
}

/** The language tag of `--lang`, or else of the locale: `it_CH.UTF-8` is `it-ch`. */
export function userLanguage(flag?: string): string {
  const { LC_ALL, LC_MESSAGES, LANG } = process.env;
  const tag = (flag || LC_ALL || LC_MESSAGES || LANG || 'C')
    .replace(/[.@].*/, '')
    .replaceAll('_', '-')
    .toLowerCase();
  return tag === 'c' || tag === 'posix' ? 'en' : tag;
}

function regionalKey(text: Text, language: string | undefined): string | undefined {
  return Object.keys(text).find((key) => key.startsWith(`${language}-`));
}
