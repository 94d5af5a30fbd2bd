foreach name : ['dot', 'gml', 'graphml', 'node_link']
  unit_tests += {'network-' + name: files(name + '_test.c', '../network/cases.c')}
endforeach
