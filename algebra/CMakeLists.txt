mpeval_folder(algebra SUBFOLDERS kernels rings channels matrices univariate multivariate grids derivatives multimodular
              USES core system LINKS NTL::NTL)
add_subdirectory(kernels)
