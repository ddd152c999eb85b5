# Each layer sees only those before it.
set(below core system)
mpeval_layer(below algebra/kernels)
add_subdirectory(kernels)
mpeval_layer(below algebra/rings SUBFOLDERS channels LINKS NTL::NTL)
foreach(layer IN ITEMS expansion matrices univariate multivariate grids derivatives multimodular)
  mpeval_layer(below algebra/${layer} LINKS NTL::NTL)
endforeach()
