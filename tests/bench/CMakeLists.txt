find_package(benchmark CONFIG REQUIRED)
add_executable(packsem_kernels kernels.cpp)
target_include_directories(packsem_kernels PRIVATE ..)
target_link_libraries(packsem_kernels PRIVATE packsem_core benchmark::benchmark)
