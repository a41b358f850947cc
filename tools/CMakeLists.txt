add_executable(make_images make_images.cpp)
sgen_configure(make_images)
target_link_libraries(make_images PRIVATE sgen::sgen sgen::stb)
