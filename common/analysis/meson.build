common_sources += files(
  'analysis.c',
  'analysis_wire.c',
  'delivery.c',
  'engine.c',
  'losses.c',
  'lost_trip.c',
  'number.c',
  'outputs.c',
  'relation.c',
  'resilience.c',
  'scheme_wire.c',
  'study.c',
  'study_wire.c',
  'sweep.c',
  'switch_jobs.c',
)
common_sources += files('../routing/dijkstra.c')
