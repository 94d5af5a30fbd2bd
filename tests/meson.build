subdir('fuzz')

cmocka = dependency('cmocka', required: false)
if not cmocka.found()
  subdir_done()
endif

# Each folder adds its cmocka programs, as a name and its sources.
unit_tests = {}
foreach folder : [
  'common/availability/connectivity',
  'common/availability/scenarios',
  'common/base',
  'common/load',
  'common/markov',
  'common/netkat/analysis',
  'common/netkat/compile',
  'common/netkat/fdd',
  'common/netkat/lang',
  'common/netkat/model',
  'common/netkat/wire',
  'common/network',
  'common/routing',
  'common/tune',
  'common/wire',
  'master/cluster',
  'master/input/exits',
  'master/input/formats',
  'master/input/lsdb',
  'master/input/network',
  'master/input/sheets',
  'master/output/export',
  'master/output/prism',
]
  subdir(folder)
endforeach

programs = []
foreach name, sources : unit_tests
  program = executable('test-' + name, sources, dependencies: [master, cmocka], build_by_default: false)
  programs += program
  test(name, program, workdir: meson.project_source_root(), timeout: 600)
endforeach
alias_target('unit-tests', programs)
