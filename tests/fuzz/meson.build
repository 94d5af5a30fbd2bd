# libFuzzer targets. They need Clang, and scripts/fuzz builds them.
random_programs = files('../support/random_program.c')
foreach name, target : {
  'program': ['program.c', ''],
  'wire': ['wire.c', ''],
  'cache': ['cache.c', ''],
  'next_hops': ['next_hops.c', ''],
  'sheet': ['sheet.c', ''],
  'demands': ['demands.c', ''],
  'exits': ['exits.c', ''],
  'candidates': ['candidates.c', ''],
  'workbook': ['workbook.c', ''],
  'lsdb': ['lsdb.c', ''],
  'link_list': ['topology.c', 'input.txt'],
  'gml': ['topology.c', 'input.gml'],
  'graphml': ['topology.c', 'input.graphml'],
  'node_link': ['topology.c', 'input.json'],
  'dot': ['topology.c', 'input.dot'],
}
  executable(
    'fuzz-' + name,
    [target[0], random_programs],
    c_args: '-DFUZZED_FILE="@0@"'.format(target[1]),
    link_args: '-fsanitize=fuzzer',
    dependencies: master,
    build_by_default: false,
  )
endforeach

executable('write-seeds', ['write_seeds.c', random_programs], dependencies: master, build_by_default: false)
