common_sources += files(
  'circuit.c',
  'entry_ports.c',
  'forwarding.c',
  'fraction_table.c',
  'hops.c',
  'hops_wire.c',
  'model.c',
  'network_chain.c',
  'port_choice.c',
  'shape.c',
  'switch_compiler.c',
  'templates.c',
)
