foreach name : ['isis', 'json', 'log', 'ospf']
  unit_tests += {'lsdb-' + name: files(name + '_test.c', 'cases.c')}
endforeach
