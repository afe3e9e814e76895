import type { Rule } from './patterns.js';

export const SOURCE: readonly Rule[] = [
  // Whatever quotes other formats comes before them.
  [
    'multipart/related',
    /^[\w-]+: /,
    /^Content-Type: multipart\/related/im,
    /^(Snapshot-)?Content-Location:|^From: .?Saved by/im,
  ],
  [
    'message/rfc822',
    /^[A-Z][\w-]*:.*\n([A-Z][\w-]*:|[ \t])/i,
    /^(From:.*@|Received: (from|by) |Message-ID: *<|MIME-Version: 1)/im,
    /^(Subject|To|Date|Content-Type):/im,
  ],
  ['text/x-diff', /^(diff --git |--- .*\n\+\+\+ .*\n@@ -\d|\*\*\* .*\n--- .*\n\*{8})/m],
  ['text/x-texinfo', /^\\input texinfo/],
  [
    'text/x-tex',
    /^[ \t]*\\(documentclass|documentstyle|usepackage|begin\{document\}|(sub)?section\*?\{|chapter\{|input |ProvidesPackage)/m,
  ],
  [
    'text/x-bibtex',
    /^@(article|book|in[a-z]+|misc|manual|online|proceedings|techreport|[a-z]*thesis|unpublished) *\{[^\s,]*,/im,
  ],
  ['application/trig', /^(@prefix|PREFIX) +[\w-]*: *</m, /^(GRAPH +)?(<[^\s>]*>|[\w-]*:[\w-]*)\s*(= *)?\{/m],
  ['text/n3', /^@prefix +[\w-]*: *</m, /\} *=> *\{|^@(forAll|forSome|keywords)/m],
  ['application/sparql-query', /^(PREFIX +[\w-]*: *<|BASE +<)/im, /^(SELECT|CONSTRUCT|ASK|DESCRIBE)\b/im],
  ['text/turtle', /^(@prefix +[\w-]*: *<|@base +<|PREFIX +[\w-]*: *<)/m],
  ['application/n-quads', /^(<[^\s>]+>|_:\w+) <[^\s>]+> (<[^\s>]+>|_:\w+|".*"\S*) (<[^\s>]+>|_:\w+) ?\.(\n|$)/],
  ['application/n-triples', /^(<[^\s>]+>|_:\w+) <[^\s>]+> .* ?\.(\n|$)/],
  ['text/vnd.graphviz', /^(strict +)?(di)?graph( +(\w+|"[^"\n]*"))?\s*\{/m],
  ['text/x-go', /^package \w+$/m, /^(func |import [("]|type \w+ )/m],
  ['text/x-perl', /^(use (strict|warnings);|package [A-Z][\w:]*;)/m],
  ['text/x-csharp', /^using System[\w.]*;/m],
  [
    'text/x-java',
    /^(package [a-z][\w.]*;|import (static )?[a-z]+\.[\w.*]+;|public (final |abstract )?(class|interface|enum) \w+)/m,
  ],
  ['text/x-c++', /^(#include <[a-z_]+>|using namespace \w+;|template ?<(typename|class) )/m],
  ['text/x-c', /^(# *include *[<"][\w/.-]+\.h[>"]|#ifndef \w+\n#define |int main *\()/m],
  ['text/x-rust', /^(use (std|crate|super)::|(pub )?(async )?fn \w+[(<].*\{$|#\[derive\()/m],
  [
    'text/x-python',
    /^(from [\w.]+ import [\w*(]|(async )?def \w+\(.*\)( ->.*)?:$|class \w+(\(.*\))?:\n +\S|if __name__ == |import (os|sys|re|json)$)/m,
  ],
  ['text/x-ruby', /^(require(_relative)? ['"]|(module|class) [A-Z]|def \w)/m, /^end$/m],
  ['text/x-lua', /^local (function \w+\(|\w+ = )/m],
  ['text/x-typescript', /^(import type |(export )?(interface \w+.*\{|type \w+(<.*>)? = ))/m],
  [
    'text/javascript',
    /^(import .* from ['"]|export (default|const|function|class|\{)|['"]use strict['"]|(const|let|var) [\w$]+ = .*[;{([]$|(async )?function \w+ ?\(.*\) ?\{|module\.exports\b|[(!]function ?\()/m,
  ],
  [
    'application/sql',
    /^(CREATE (TABLE|DATABASE|VIEW|(UNIQUE )?INDEX) [^\n(;]+[(;]|INSERT INTO \S+ (\(|VALUES)|DROP TABLE .*;|SELECT .{1,200} FROM .*;$)/im,
  ],
  [
    'text/css',
    /^[\w.#*:@[][^\n{};=]*\{\s*(color|background|margin|padding|font|display|width|height|border|position|box-sizing|text|--)[\w-]*:/m,
  ],
  ['application/x-bat', /^@echo off\b/i],
  ['text/x-makefile', /^(\.PHONY:|(all|clean|install):.*\n\t\S)/m],
  ['application/x-php', /^<\?php$/m],
];

export const PROSE: readonly Rule[] = [
  ['text/x-lrc', /^\[/, /^\[(\d\d:\d\d[.:]\d\d\d?|[a-z]+:.*)\].*\n+\[\d\d:\d\d[.:]\d+\]/m],
  ['text/org', /^#\+(title|author|startup|options|begin_src)\b/im],
  ['text/troff', /^(\.(TH|Dd|SH) |['.]\\")/, /^\.[A-Z][A-Za-z]\b/m],
  ['text/asciidoc', /^= \S.*\n/, /^(== \S|:[\w-]+:)/m],
  ['text/x-rst', /^\.\. ([\w:-]+::( |$)|_[^:\n]+:( |$))|:(ref|doc|class|func|mod):`| <https?:[^\s>]+>`_/m],
  ['text/markdown', /^(?!\/[*/])/, /^```\w*$|\[[^\n[\]]+\]\((https?:|#\w|[\w./-]+\.\w+\))|^\|? ?:?-{3,}:? ?\|/m],
  // A comment in a settings file looks like a heading, so ask for a second sign.
  [
    'text/markdown',
    /^#{1,3} \S.*\n(?!#(?!#))/,
    /\n\n#{2,6} \w.*\n(?!#)|\n\n([*>-]|1\.) \S|\*\*\w[^*\n]*\*\*|\n\n[A-Z][a-z]*,? \w+ \w[^=:\n]*(\n|$)/,
  ],
  ['text/markdown', /^#{1,2} \w.*\n+#{2,3} \w/m, /\n\n([*-]|1\.) \S/],
  ['text/markdown', /\n\n## \w.*\n\n[^#]/, /^([*-]|1\.) \S|`\w/m],
  [
    'text/html',
    /<(p|div|a|b|h[1-6]|ul|table|span|body)( [^<>]*)?>/i,
    /^[^<]{0,200}<\w/,
    /<\/(p|div|h[1-6]|ul|table|body)>/i,
  ],
];

export const SETTINGS: readonly Rule[] = [
  ['application/x-desktop', /^\[Desktop Entry\]$/m],
  ['application/x-cue', /^FILE .* [A-Z\d]+ *\n[ \t]*TRACK \d/m],
  ['text/x-gettext-translation', /^msgid ".*\n(".*\n)*msgstr /m],
  ['application/x-pem-file', /^-----BEGIN (CERTIFICATE|[A-Z ]*KEY)-----\n[\w+/]{64}\n/m],
  ['image/vnd.dxf', /^(999\n.*\n *)?0\nSECTION\n *2\n/],
  ['model/obj', /^v +-?[\d.]+ +-?[\d.]+ +-?[\d.]+.*\nv +-?[\d.]/m],
  [
    'application/toml',
    /^\[\[?[\w."-]+\]\]?$/m,
    /^[\w.-]+ = ("|\[)/m,
    /^(?![\s\S]*\n[\w.-]+ ?= ?(?!true|false|inf|nan)[A-Za-z/])/,
  ],
  [
    'application/yaml',
    /^(#.*\n|\n)*(---\n(#.*\n|\n)*(- |[\w.-]+:\s)|(- )?[a-z_$][\w.-]*:( .*)?\n+ *(- \S|#|[a-z_][\w.-]*:\s))/,
  ],
];
