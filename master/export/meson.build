master_sources += files('diagram_dot.c', 'diagram_matrix.c', 'model_text.c')
master_sources += files('drawing.c', 'drawing_shades.c', 'drawing_source.c')
master_libraries += dependency('libgvc')
