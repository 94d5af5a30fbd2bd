foreach name : ['cables', 'figures', 'link_list', 'topology', 'topology_wire']
  unit_tests += {'network-' + name: files(name + '_test.c', 'cases.c')}
endforeach
