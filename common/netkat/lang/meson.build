common_sources += files(
  'facts.c',
  'fields.c',
  'grammar.c',
  'grammar_keywords.c',
  'grammar_names.c',
  'grammar_tokens.c',
  'lexer.c',
  'parser.c',
  'printer.c',
  'program.c',
  'substitution.c',
)
