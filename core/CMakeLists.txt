chromawalk_layer(core)
target_link_libraries(chromawalk_core PUBLIC deps::sdsl fmt::fmt Threads::Threads PRIVATE deps::xxhash)
target_link_libraries(chromawalk_core PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen>)

chromawalk_precompile(chromawalk_core)
chromawalk_unity(chromawalk_core annotation bits cohort cohort/spectrum.cpp compaction+intervals coordinates+counts graph index kmer learn learn/dense.cpp overlap query rwr walk)
