master_sources += files('diff.c', 'diff_report.c', 'diff_text.c', 'link_changes.c', 'pair_changes.c')
