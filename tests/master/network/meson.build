foreach name : ['link_list', 'topology']
  unit_tests += {'network-' + name: files(name + '_test.c', 'cases.c')}
endforeach
