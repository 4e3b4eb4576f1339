chromawalk_layer(core)
target_link_libraries(chromawalk_core PUBLIC deps::sdsl fmt::fmt Threads::Threads PRIVATE deps::xxhash)
target_link_libraries(chromawalk_core PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen>)
