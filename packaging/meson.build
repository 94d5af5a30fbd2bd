# What is installed beside the binary.
data = get_option('datadir')
top = meson.project_source_root()

install_man('pnk.1')
install_data('pnk.bash', rename: 'pnk', install_dir: data / 'bash-completion/completions')
install_data('../scripts/pnk.sbatch', install_dir: data / 'pnk')
foreach schema : schemas
  install_data(top / 'proto' / schema + '.proto', install_dir: data / 'pnk/proto')
endforeach
install_subdir(top / 'examples', install_dir: data / 'pnk')
install_data('../LICENSE', install_dir: data / 'doc/pnk')
install_subdir(top / 'docs', install_dir: data / 'doc/pnk')
