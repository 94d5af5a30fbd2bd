# NAME.proto becomes "proto/NAME.pb-c.h" and its source.
schemas = [
  'pnk',
  'numbers',
  'cluster',
  'topology',
  'model',
  'residues',
  'study',
  'programs',
  'availability',
  'connectivity',
  'questions',
  'load',
  'planning',
]

protoc = find_program('protoc-c', 'protoc')
schema_headers = []
foreach schema : schemas
  generated = custom_target(
    schema + '-schema',
    input: schema + '.proto',
    output: [schema + '.pb-c.c', schema + '.pb-c.h'],
    command: [protoc, '--proto_path=@CURRENT_SOURCE_DIR@', '--c_out=@OUTDIR@', '@INPUT@'],
  )
  common_sources += generated[0]
  schema_headers += generated[1]
endforeach

common_libraries += declare_dependency(sources: schema_headers, dependencies: dependency('libprotobuf-c'))
