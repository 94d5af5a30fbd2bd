foreach name : ['dot', 'gml', 'graphml', 'link_list', 'topology']
  unit_tests += {'network-' + name: files(name + '_test.c', 'cases.c')}
endforeach
