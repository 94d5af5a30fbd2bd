subdir('fuzz')

cmocka = dependency('cmocka', required: false)
if not cmocka.found()
  subdir_done()
endif

# Each folder adds its cmocka programs, as a name and its sources.
unit_tests = {}
foreach folder : [
  'common/base',
  'common/lang',
  'common/fdd',
  'common/markov',
  'common/compile',
  'common/wire',
  'common/jobs',
  'common/network',
  'common/model',
  'common/analysis',
  'common/risk',
  'common/availability',
  'common/connectivity',
  'common/load',
  'master/formats',
  'master/sheets',
  'master/risk',
  'master/report',
  'master/network',
  'common/routing',
  'master/cluster',
  'master/prism',
  'master/export',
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
