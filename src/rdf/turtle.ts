import { Lexer, Parser, type ParserOptions, type Token } from 'n3';
import { namespacesOf, type RdfDocument, RdfError, type Statement } from './document.js';
import { MAX_BYTES, MAX_DEPTH, tooDeep, tooLarge } from './limits.js';

const NESTING: Readonly<Record<string, number>> = { '[': 1, '(': 1, '<<': 1, ']': -1, ')': -1, '>>': -1 };

/** Reads Turtle or N-Triples. The labels of its blank nodes start with `scope`. */
export function parseTurtle(text: string, base: string, scope: string): RdfDocument {
  const statements: Statement[] = [];
  const prefixes = new Map<string, string>();
  const declarations: [string, string][] = [];
  let line = 1;

  // N3 gives quads no position, so we hand it the tokens ourselves. A quad comes one token after its object.
  function tokenize(input: string, read: (error: null, token: Token) => void): void {
    let depth = 0;
    let expansion = 0;
    for (const token of new Lexer({ n3: false }).tokenize(input)) {
      depth += NESTING[token.type] ?? 0;
      if (depth > MAX_DEPTH) throw tooDeep(token.line);
      // Like an entity, a prefix can make a small text large. Ordinary ones are short, and go free.
      expansion += Math.max(0, (prefixes.get(token.prefix ?? '')?.length ?? 0) - 256);
      if (expansion > MAX_BYTES) throw tooLarge(token.line, ' once its prefixes are expanded');
      read(null, token);
      line = token.line;
    }
  }

  const options = { baseIRI: base, format: 'text/turtle', blankNodePrefix: `${scope}_`, lexer: { tokenize } };
  try {
    new Parser(options as ParserOptions).parse(
      text,
      (error, quad) => {
        if (error) throw error;
        if (quad) statements.push({ quad, line, betweenTags: false });
      },
      (prefix, { value }) => {
        prefixes.set(prefix, value);
        declarations.push([prefix, value]);
      },
    );
  } catch (error) {
    if (error instanceof RdfError) throw error;
    const [, message, at] = /^(.*?)(?: on line (\d+)\.)?$/s.exec((error as Error).message) ?? [];
    throw new RdfError(`not valid Turtle: ${message?.slice(0, 200)}`, Number(at ?? line));
  }
  return { statements, namespaces: namespacesOf(declarations), warnings: [] };
}
