common_sources += files(
  'blocks.c',
  'fullest_cases.c',
  'kernel_avx2.c',
  'kernel_avx512.c',
  'kernel_portable.c',
  'lane_judge.c',
)
