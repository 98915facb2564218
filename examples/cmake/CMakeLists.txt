# Checks each source file as a step of the build. After a header changes, only its users are checked again.
cmake_minimum_required(VERSION 3.20)
project(inventory CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

set(sources src/crates.cpp src/labels.cpp src/shipping.cpp)
add_library(inventory ${sources})
target_include_directories(inventory PUBLIC include)
target_compile_definitions(inventory PUBLIC MAX_LABEL=16)

find_program(CONCEPTUM conceptum REQUIRED)
foreach(source IN LISTS sources)
  string(MAKE_C_IDENTIFIER "${source}" name)
  set(stamp "${CMAKE_CURRENT_BINARY_DIR}/${name}.checked")
  add_custom_command(
    OUTPUT "${stamp}"
    COMMAND "${CONCEPTUM}" check -p "${CMAKE_BINARY_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}/${source}"
            --stamp "${stamp}" --depfile "${stamp}.d"
    DEPFILE "${stamp}.d"
    COMMENT "Checking ${source}"
    VERBATIM)
  list(APPEND stamps "${stamp}")
endforeach()
add_custom_target(check-constraints DEPENDS ${stamps})
