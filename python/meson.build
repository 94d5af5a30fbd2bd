# The Python module. pip sets the option; see pyproject.toml.
if get_option('python')
  import('python').find_installation().install_sources(
    'pnk/__init__.py',
    'pnk/__main__.py',
    'pnk/_call.py',
    'pnk/_commands.py',
    'pnk/_graphs.py',
    'pnk/_process.py',
    'pnk/_records.py',
    'pnk/_tables.py',
    'pnk/errors.py',
    'pnk/options.py',
    'pnk/py.typed',
    'pnk/results.py',
    subdir: 'pnk',
    pure: false,
  )
endif
