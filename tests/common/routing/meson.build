foreach name : ['new_protocol', 'repair', 'routing']
  unit_tests += {name: files(name + '_test.c')}
endforeach
