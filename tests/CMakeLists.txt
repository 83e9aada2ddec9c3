optiperc_require(GTest libgtest-dev)
include(GoogleTest)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(optiperc-tests ${test_sources})
target_include_directories(optiperc-tests PRIVATE .)
target_link_libraries(optiperc-tests PRIVATE optiperc_core GTest::gtest_main)
# The tests' own code is mostly assertion macros, which are slow to compile and to optimise.
target_compile_options(optiperc-tests PRIVATE -O1)
set_target_properties(optiperc-tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)
gtest_discover_tests(optiperc-tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)
