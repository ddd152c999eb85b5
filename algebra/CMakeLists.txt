mpeval_folder(algebra SUBFOLDERS rings USES core LINKS NTL::NTL Threads::Threads)
