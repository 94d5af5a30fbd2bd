foreach name : ['dot', 'gml', 'graphml']
  unit_tests += {'network-' + name: files(name + '_test.c', '../network/cases.c')}
endforeach
