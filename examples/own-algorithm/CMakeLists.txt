cmake_minimum_required(VERSION 3.22)
project(power_table CXX)

find_package(mpeval 0.1 REQUIRED COMPONENTS properties sweep)

add_library(power_table STATIC power_table.cpp)
target_link_libraries(power_table PUBLIC mpeval::mpeval)

add_executable(check check.cpp)
target_link_libraries(check PRIVATE power_table mpeval::properties)

add_executable(sweep sweep.cpp)
target_link_libraries(sweep PRIVATE power_table mpeval::sweep)
