common_sources += files(
  'bundles.c',
  'demands.c',
  'graph.c',
  'ingress.c',
  'risk_name.c',
  'risk_wire.c',
  'risks.c',
  'soundness.c',
  'topology.c',
  'topology_decode.c',
  'topology_encode.c',
  'variant.c',
)
