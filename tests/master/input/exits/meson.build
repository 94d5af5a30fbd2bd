foreach name : ['bgp', 'sessions', 'sheet']
  unit_tests += {'exits-' + name: files(name + '_test.c', 'cases.c')}
endforeach
