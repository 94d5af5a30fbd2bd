# Looks for all that the build needs before any folder does, so that one message names every missing package.
missing_packages = []

# By Debian package: its name for pkg-config, and a header that will do in its place. Either may be empty.
foreach package, ways : {
  'libcsv-dev': ['', 'csv.h'],
  'libexpat1-dev': ['expat', ''],
  'libflint-dev': ['', 'flint/flint.h'],
  'libgmp-dev': ['gmp', 'gmp.h'],
  'libminizip-dev': ['minizip', ''],
  'libprotobuf-c-dev': ['libprotobuf-c', ''],
  'libsuitesparse-dev': ['UMFPACK', cc.has_header('umfpack.h') ? 'umfpack.h' : 'suitesparse/umfpack.h'],
  'libutf8proc-dev': ['libutf8proc', ''],
  'libxxhash-dev': ['libxxhash', ''],
  'libyajl-dev': ['yajl', ''],
}
  is_found = ways[0] != '' and dependency(ways[0], required: false).found()
  if not (is_found or (ways[1] != '' and cc.has_header(ways[1])))
    missing_packages += package
  endif
endforeach

if get_option('mpi') == ''
  mpi = dependency('mpi', language: 'c', required: false)
else
  mpi = dependency(get_option('mpi'), method: 'pkg-config')
endif
if not mpi.found()
  missing_packages += 'libopenmpi-dev'
endif
if not find_program('protoc-c', 'protoc', required: false).found()
  missing_packages += 'protobuf-c-compiler'
endif
if not find_program('pkg-config', 'pkgconf', required: false).found()
  missing_packages += 'pkg-config'
endif

if missing_packages.length() > 0
  error(
    'pnk needs system packages that are missing. On Debian or Ubuntu:\n\n    sudo apt install @0@\n\n'.format(
      ' '.join(missing_packages),
    ) + 'For other systems, see docs/install.md.',
  )
endif
