chromawalk_layer(core)
target_link_libraries(chromawalk_core PUBLIC deps::sdsl fmt::fmt Threads::Threads PRIVATE deps::xxhash)
