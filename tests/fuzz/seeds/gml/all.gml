Creator "x" # a comment
graph [ directed 1
  node [ id 0 label "M&#225;laga &ntilde;" level "core" graphics [ x 1.5 ] ]
  node [ id "b" type "host" ] node [ id 2 ]
  edge [ source 0 target "b" src_port 1 dst_port 2 directed 0 ]
  edge [ source 0 target 2 fail 1.0E-03 km 7 abtype 1 ]
]
